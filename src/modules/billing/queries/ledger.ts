import { eq, getTableColumns, sql, type SQL, type SQLWrapper } from 'drizzle-orm';
import { givenRows, givenValues, jsonArray, namesOf } from '../../../platform/db/json-rows.js';
import {
  columnList,
  param,
  rowsWithIds,
  statement,
  type Statement,
} from '../../../platform/db/statement.js';
import { ledger } from '../tables/ledger.js';
import { ListStatements, PARENT_ID } from '../../../platform/records/list-statements.js';

const columns = getTableColumns(ledger);
export type Entry = typeof ledger.$inferSelect;

export const entriesByIds: Statement<{ ids: number[] }, Entry> = rowsWithIds(
  columns,
  ledger,
  ledger.id,
);

export type NewEntry = Pick<Entry, 'customerId' | 'kind' | 'amount'> &
  Partial<Pick<Entry, 'reason' | 'rentalId' | 'chargeId' | 'receiptId' | 'tender'>> & {
    /** These two stand in for the ids of a rental and a receipt that are written with the entry. */
    copyId?: number;
    isOnNewReceipt?: boolean;
  };

// The customer is locked, so their latest receipt is the one that has just been written.
export const NEW_RECEIPT = sql`(select id from receipts where customer_id = "customerId" order by customer_id desc, id desc limit 1)`;
export const RENTAL_OF_COPY = sql`(select id from rentals where copy_id = "copyId" and returned_at is null)`;

const { id, rentalId, receiptId, ...plain } = columns;

export const insertEntries: Statement<{ rows: string }, Entry> = statement(
  columns,
  sql`insert into ${ledger} (${namesOf(plain)}, rental_id, receipt_id)
    select ${givenValues(plain)}, coalesce("rentalId", ${RENTAL_OF_COPY}),
      case when "isOnNewReceipt" then ${NEW_RECEIPT} else "receiptId" end
    from ${givenRows({ ...plain, rentalId, receiptId, copyId: id, isOnNewReceipt: 'boolean' })}
    order by place returning ${columnList(columns)}`,
);

export interface Charge {
  id: number;
  amount: number;
  unwaived: number;
}

const unwaived = sql<number>`${ledger.amount} - (select coalesce(sum(amount), 0)::bigint from ${ledger} as waivers
  where waivers.charge_id = ${ledger.id})`;

export const unwaivedPart: Statement<{ id: number }, { unwaived: number }> = statement(
  { unwaived },
  sql`select ${unwaived} from ${ledger} where ${ledger.id} = ${param('id')}`,
);

const withUnwaived = { ...columns, unwaived };
export const entriesOfReceipt: Statement<{ id: number; customerId: number }, Entry & Charge> =
  statement(
    withUnwaived,
    sql`select ${columnList(withUnwaived)} from ${ledger}
    where ${ledger.customerId} = ${param('customerId')} and ${receiptId} = ${param('id')} order by ${id}`,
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
    and kind in ('CHARGE', 'WAIVER') and coalesce(charge_id, id) > ${param('id')}`,
);

export interface EntryList {
  condition: 'ofCustomer' | 'customerId' | 'kind' | 'reason' | 'start' | 'end';
  sort: 'RECORDED_AT';
  field: never;
}

export const entryList = new ListStatements<Entry, EntryList>({
  name: 'ledger',
  columns,
  from: ledger,
  id: ledger.id,
  conditions: {
    ofCustomer: eq(ledger.customerId, PARENT_ID),
    customerId: eq(ledger.customerId, param('customerId')),
    kind: eq(ledger.kind, param('kind')),
    reason: eq(ledger.reason, param('reason')),
    start: sql`${ledger.recordedAt} >= ${param('start')}`,
    end: sql`${ledger.recordedAt} < ${param('end')}`,
  },
  defaultSort: (names) => (names.includes('start') ? 'RECORDED_AT' : 'ID'),
  plannedForValue: ['kind'],
  sorts: {
    RECORDED_AT: { expression: ledger.recordedAt, type: 'timestamptz', property: 'recordedAt' },
  },
  fields: {},
});
