import { eq, getTableColumns, sql } from 'drizzle-orm';
import { build, columnList, param, params, statement, type Statement } from '../db/statement.js';
import { ledger } from '../db/tables/ledger.js';
import { ListStatements, PARENT_ID } from '../records/list-statements.js';

const columns = getTableColumns(ledger);
export type Entry = typeof ledger.$inferSelect;

export const entriesByIds: Statement<{ ids: number[] }, Entry> = statement(
  columns,
  build
    .select()
    .from(ledger)
    .where(sql`${ledger.id} = any(${param('ids')})`),
);

export const insertEntry: Statement<Omit<Entry, 'id'>, Entry> = statement(
  columns,
  build
    .insert(ledger)
    .values(params('customerId', 'kind', 'amount', 'reason', 'rentalId', 'chargeId', 'recordedAt'))
    .returning(),
);

export type Charge = Entry & { unwaived: number };

const chargeColumns = {
  ...columns,
  unwaived: sql<number>`${ledger.amount} - (select coalesce(sum(amount), 0)::bigint from ${ledger} as waivers
    where waivers.rental_id = ${ledger.rentalId} and waivers.charge_id = ${ledger.id})`,
};

/** The latest first. */
export const chargesOfRental: Statement<{ rentalId: number | null }, Charge> = statement(
  chargeColumns,
  sql`select ${columnList(chargeColumns)} from ${ledger}
    where ${ledger.rentalId} = ${param('rentalId')} and ${ledger.kind} = 'CHARGE' order by ${ledger.id} desc`,
);

const later = {
  total: sql<number>`coalesce(sum(case kind when 'CHARGE' then amount else -amount end), 0)::bigint`,
};

/** What the charges after this one come to, less their waivers. */
export const chargedAfter: Statement<Entry, { total: number }> = statement(
  later,
  sql`select ${later.total} from ${ledger} where customer_id = ${param('customerId')}
    and kind <> 'PAYMENT' and coalesce(charge_id, id) > ${param('id')}`,
);

export interface EntryList {
  condition: 'ofCustomer';
  sort: never;
  field: never;
}

export const entryList = new ListStatements<Entry, EntryList>({
  name: 'ledger',
  columns,
  from: ledger,
  id: ledger.id,
  conditions: { ofCustomer: eq(ledger.customerId, PARENT_ID) },
  sorts: {},
  fields: {},
});
