import { eq, getTableColumns, sql } from 'drizzle-orm';
import { callsOnRows, givenRows, givenValues, namesOf } from '../../../platform/db/json-rows.js';
import {
  columnList,
  command,
  param,
  rowsWithIds,
  statement,
  type Call,
  type RowOf,
  type Statement,
} from '../../../platform/db/statement.js';
import { ListStatements, PARENT_ID } from '../../../platform/records/list-statements.js';
import type { Receipt, Sale } from '../rules/receipts.js';
import { receiptLines, receipts } from '../tables/receipts.js';
import { NEW_RECEIPT, RENTAL_OF_COPY, insertEntries, type NewEntry } from './ledger.js';

const columns = getTableColumns(receipts);
const { id, isVoid, ...issued } = columns;

export const receiptsByIds: Statement<{ ids: number[] }, Receipt> = rowsWithIds(
  columns,
  receipts,
  id,
);

export const markVoid: Statement<{ id: number }, Receipt> = statement(
  columns,
  sql`update ${receipts} set is_void = true where ${id} = ${param('id')} returning ${columnList(columns)}`,
);

export const insertReceipts: Statement<{ rows: string }, Receipt> = statement(
  columns,
  sql`insert into ${receipts} (${namesOf(issued)}) select ${givenValues(issued)} from ${givenRows(issued)}
    order by place returning ${columnList(columns)}`,
);

const { receiptId, rentalId, ...printed } = getTableColumns(receiptLines);
const insertLines: Statement<{ rows: string }> = command(sql`
  insert into ${receiptLines} (${namesOf(printed)}, receipt_id, rental_id)
  select ${givenValues(printed)}, ${NEW_RECEIPT}, ${RENTAL_OF_COPY}
  from ${givenRows({ ...printed, customerId: id, copyId: id })}`);

/** Writes sales, of one for each customer at most, and other entries before theirs. */
export function billingWrites(sales: Sale[], entries: NewEntry[], now: Date): Call[] {
  const allEntries = [...entries, ...sales.flatMap((sale) => sale.entries)];
  return callsOnRows([
    [
      insertReceipts,
      sales.map(({ lines, entries, ...receipt }) => ({ ...receipt, issuedAt: now })),
    ],
    [
      insertLines,
      sales.flatMap(({ customerId, lines }) =>
        lines.map((line, position) => ({ ...line, customerId, position })),
      ),
    ],
    [insertEntries, allEntries.map((entry) => ({ ...entry, recordedAt: now }))],
  ]);
}

const lineColumns = { ...printed, rentalId, parentId: receiptId };
export type Line = RowOf<typeof lineColumns>;

export const linesOfReceipts: Statement<{ ids: number[] }, Line> = rowsWithIds(
  lineColumns,
  receiptLines,
  receiptId,
  sql`order by position`,
);

const ofRental = { ...columns, parentId: sql<number>`${rentalId}` };
export const receiptsOfRentals: Statement<{ ids: number[] }, Receipt & { parentId: number }> =
  rowsWithIds(
    ofRental,
    sql`${receiptLines} join ${receipts} on ${id} = ${receiptId}`,
    rentalId,
    sql`and ${receiptLines.reason} = 'RENTAL'`,
  );

export interface ReceiptList {
  condition: 'ofCustomer' | 'customerId' | 'start' | 'end' | 'isVoid';
  sort: 'ISSUED_AT';
  field: never;
}

export const receiptList = new ListStatements<Receipt, ReceiptList>({
  name: 'receipts',
  columns,
  from: receipts,
  id,
  conditions: {
    ofCustomer: eq(receipts.customerId, PARENT_ID),
    customerId: eq(receipts.customerId, param('customerId')),
    start: sql`${receipts.issuedAt} >= ${param('start')}`,
    end: sql`${receipts.issuedAt} < ${param('end')}`,
    isVoid: eq(isVoid, param('isVoid')),
  },
  defaultSort: (names) => (names.includes('start') ? 'ISSUED_AT' : 'ID'),
  plannedForValue: ['isVoid'],
  sorts: {
    ISSUED_AT: { expression: receipts.issuedAt, type: 'timestamptz', property: 'issuedAt' },
  },
  fields: {},
});
