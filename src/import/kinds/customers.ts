import { newCustomer } from '../../customers/input.js';
import { nextId } from '../../db/sequences.js';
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
  },
  fixed: ['id', 'uuid'],

  read(row) {
    const { id, uuid } = row.identifier('id', ['id', 'uuid']);
    return {
      id,
      uuid: row.agreed('uuid', row.identifier('uuid', ['uuid']).uuid, uuid),
      name: row.valid('name', shape.name, fullName(row)),
      email: row.valid('email', shape.email),
      phone: row.valid('phone', shape.phone),
      postal_code: row.valid('postal_code', shape.postalCode),
      address: row.valid('address', shape.address),
      city: row.valid('city', shape.city),
      state: row.valid('state', shape.state),
      registered_at: row.pastInstant('registered_at') ?? undefined,
      deleted_at: row.pastInstant('deleted_at'),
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

  async write({ session: tx, calendar, holds }) {
    const leaving = await tx.script<{ id: number }>(
      `select c.id from ${CHANGED} where deleted_at is not null`,
    );
    for (const { id } of leaving) await holds.cancelAllOf(tx, id);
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
  const [name, first, last] = [row.text('name'), row.text('first_name'), row.text('last_name')];
  const words = ` ${name?.toLowerCase().replaceAll(',', '') ?? ''} `;
  const lacks = (part: string | null | undefined): boolean =>
    !words.includes(` ${part?.toLowerCase()} `);
  if (name && first && last) return name;
  return [lacks(first) && first, name, lacks(last) && last].filter(Boolean).join(' ');
}
