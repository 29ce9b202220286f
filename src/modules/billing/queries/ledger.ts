import { eq, getTableColumns, sql, type SQL, type SQLWrapper } from 'drizzle-orm';
import { givenRows, givenValues, jsonArray, namesOf } from '../../../platform/db/json-rows.js';
import {
  build,
  columnList,
  param,
  statement,
  type Statement,
} from '../../../platform/db/statement.js';
import { ledger } from '../tables/ledger.js';
import { ListStatements, PARENT_ID } from '../../../platform/records/list-statements.js';

const columns = getTableColumns(ledger);
export type Entry = typeof ledger.$inferSelect;

export const entriesByIds: Statement<{ ids: number[] }, Entry> = statement(
  columns,
  build
    .select()
    .from(ledger)
    .where(sql`${ledger.id} = any(${param('ids')})`),
);

export type NewEntry = Pick<Entry, 'customerId' | 'kind' | 'amount'> &
  Partial<Pick<Entry, 'reason' | 'rentalId' | 'chargeId'>>;

const { id: _id, ...written } = columns;

export const insertEntries: Statement<{ rows: string }, Entry> = statement(
  columns,
  sql`insert into ${ledger} (${namesOf(written)}) select ${givenValues(written)} from ${givenRows(written)}
    order by place returning ${columnList(columns)}`,
);

export interface Charge {
  id: number;
  amount: number;
  unwaived: number;
}

const unwaived = sql<number>`${ledger.amount} - (select coalesce(sum(amount), 0)::bigint from ${ledger} as waivers
  where waivers.rental_id = ${ledger.rentalId} and waivers.charge_id = ${ledger.id})`;

export const unwaivedPart: Statement<{ id: number }, { unwaived: number }> = statement(
  { unwaived },
  sql`select ${unwaived} from ${ledger} where ${ledger.id} = ${param('id')}`,
);

/** The latest first. */
export const lateChargesOf = (rentalId: SQLWrapper): SQL<Charge[]> =>
  jsonArray(
    { id: ledger.id, amount: ledger.amount, unwaived },
    sql`${ledger} where ${ledger.rentalId} = ${rentalId} and ${ledger.reason} = 'LATE_FEE' order by ${ledger.id} + 0 desc`,
  );

const charges = lateChargesOf(param('rentalId'));
export const lateCharges: Statement<{ rentalId: number }, { charges: Charge[] }> = statement(
  { charges },
  sql`select ${charges}`,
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
