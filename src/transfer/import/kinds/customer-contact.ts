// A customer's name and address, which other programs spread over several columns.
import type { z } from 'zod';
import { newCustomer } from '../../../modules/customers/rules.js';
import type { Content } from '../cell-text.js';
import type { RowReader } from '../row-reader.js';

const { shape } = newCustomer;

/** Google puts several values in one cell, with this between them. */
const NEXT_VALUE = ' ::: ';

const ADDRESS_FIELDS = ['address', 'address_2', 'city', 'state', 'postal_code'];

type Text = string | null | undefined;

export function readContact(row: RowReader): Record<string, Text> {
  const read = (field: string, schema: z.ZodType<Text>, content?: Content): Text =>
    row.has(field)
      ? row.unlessBadGuess(field, () => {
          const text = row.text(field, content);
          return row.valid(field, schema, text && row.program ? text.split(NEXT_VALUE)[0] : text);
        })
      : undefined;
  const [email, phone] = [read('email', shape.email, 'code'), read('phone', shape.phone, 'code')];
  // Parts of two addresses must not be mixed.
  const isFilled = (prefix: string): boolean =>
    ADDRESS_FIELDS.some((field) => row.written(prefix + field) !== '');
  const at = !isFilled('') && isFilled('work_') ? 'work_' : '';
  const street = read(`${at}address`, shape.address);
  const flat = read(`${at}address_2`, shape.address);
  // An address book can have an entry with no name at all.
  const name =
    fullName(row) ||
    row.text('display_name', 'name') ||
    row.text('company', 'name') ||
    (row.program && (email ?? phone));
  return {
    name: row.valid('name', shape.name, name),
    email,
    phone,
    address: flat
      ? row.valid(`${at}address`, shape.address, street ? `${street}, ${flat}` : flat)
      : street,
    city: read(`${at}city`, shape.city),
    state: read(`${at}state`, shape.state),
    postal_code: read(`${at}postal_code`, shape.postalCode, 'code'),
  };
}

/** Beside a surname, `name` may hold only the first name, and beside a first name only the surname. */
function fullName(row: RowReader): string {
  const [name, first, last] = [
    row.text('name', 'name'),
    row.text('first_name', 'name'),
    lastName(row),
  ];
  const words = ` ${name?.toLowerCase().replaceAll(',', '') ?? ''} `;
  const lacks = (part: string | null | undefined): boolean =>
    !words.includes(` ${part?.toLowerCase()} `);
  if (name && first && last) return name;
  return [lacks(first) && first, name, lacks(last) && last].filter(Boolean).join(' ');
}

/** `NULL` is a blank beside `Ann`, but a surname beside `ANN`, where names are in capitals. */
function lastName(row: RowReader): string | null | undefined {
  const first = row.text('first_name', 'name') ?? '';
  const isInCapitals = /\p{Lu}{2}/u.test(first) && first === first.toUpperCase();
  return isInCapitals && row.written('last_name') === 'NULL'
    ? 'NULL'
    : row.text('last_name', 'name');
}
