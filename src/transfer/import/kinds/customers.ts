import { newCustomer } from '../../../modules/customers/rules.js';
import { nextId } from '../../../platform/db/sequences.js';
import { idNames } from '../columns.js';
import { CHANGED, IS_NEW, assignChanged, report, type Kind } from '../kind.js';
import type { RowReader } from '../row-reader.js';
import { keyOf, matchByIdentity } from './identity.js';

const { shape } = newCustomer;
const DETAILS = ['name', 'email', 'phone', 'postal_code', 'address', 'city', 'state', 'deleted_at'];

export const customers: Kind = {
  name: 'customers',
  tables: ['customers', 'accounts'],
  aliases: {
    id: ['customer_id'],
    uuid: [],
    name: ['full_name', 'customer_name'],
    first_name: ['given_name'],
    last_name: ['surname', 'family_name'],
    email: ['email_address'],
    phone: ['phone_number', 'telephone'],
    postal_code: ['zip', 'zip_code', 'postcode'],
    address: [],
    city: [],
    state: [],
    registered_at: ['created_at', '_meta.createdAt'],
    deleted_at: [],
  },
  fallbackAliases: { id: idNames('customer', 'cust', 'member', 'client', 'patron', 'user') },
  exportColumns: ['uuid', 'postal_code', 'registered_at', 'deleted_at'],
  required: [
    ['name', 'first_name'],
    ['name', 'last_name'],
  ],
  dateFields: ['registered_at', 'deleted_at'],
  columns: {
    id: 'integer',
    uuid: 'uuid',
    name: 'text',
    email: 'text',
    phone: 'text',
    postal_code: 'text',
    address: 'text',
    city: 'text',
    state: 'text',
    registered_at: 'timestamptz',
    deleted_at: 'timestamptz',
    unused_hash: 'text',
  },
  fixed: ['id', 'uuid'],

  read(row) {
    const { id, uuid } = row.identifier('id', ['id', 'uuid']);
    return {
      id,
      uuid: row.ownOrFromId('uuid', row.identifier('uuid', ['uuid']).uuid, uuid),
      name: row.valid('name', shape.name, fullName(row)),
      email: row.validText('email', shape.email, 'code'),
      phone: row.validText('phone', shape.phone, 'code'),
      postal_code: row.validText('postal_code', shape.postalCode, 'code'),
      address: row.validText('address', shape.address),
      city: row.validText('city', shape.city),
      state: row.validText('state', shape.state),
      registered_at: row.pastInstant('registered_at') ?? undefined,
      deleted_at: row.pastInstant('deleted_at'),
      unused_hash: row.unusedHash(),
    };
  },

  match: (tx) =>
    matchByIdentity(tx, customers, [
      {
        applies: 'true',
        of: (it) => keyOf(`fold_case(${it}.name)`, `${it}.phone`, `fold_case(${it}.email)`),
      },
    ]),

  check: (tx) =>
    report(
      tx,
      '',
      `select seq, line, 'is customer ' || c.id || ', who was anonymised for good; remove it' as cause
      from ${CHANGED} join customers k on k.id = c.id where k.anonymized_at is not null`,
    ),

  async write({ session: tx, calendar, queue }) {
    const deleted = await tx.script<{ id: number }>(
      `select c.id from ${CHANGED} where deleted_at is not null`,
    );
    for (const { id } of deleted) await queue.cancelHoldsOfCustomer(tx, id);
    await tx.script(`update customers set ${assignChanged('customers', [...DETAILS, 'registered_at'])}
      from ${CHANGED} where customers.id = c.id`);
    await tx.script(
      `insert into customers (id, uuid, registered_at, ${DETAILS.join()})
      select coalesce(id, ${nextId('customers')}), coalesce(uuid, gen_random_uuid()),
        coalesce(registered_at, $1), ${DETAILS.join()}
      from staged s where ${IS_NEW} order by seq`,
      [calendar.now()],
    );
  },
};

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
