import { sql, type SQL } from 'drizzle-orm';
import { jsonArray } from '../../platform/db/json-rows.js';
import {
  columnList,
  param,
  statement,
  type RowOf,
  type Statement,
} from '../../platform/db/statement.js';
import { ledger, type Tender } from '../billing/tables/ledger.js';
import { receipts } from '../billing/tables/receipts.js';

export interface TenderTotal {
  tender: Tender;
  taken: number;
  refunded: number;
}

const sumOf = (kind: string): SQL =>
  sql`coalesce(sum(amount) filter (where kind = ${sql.raw(`'${kind}'`)}), 0)`;

const till = {
  tenders: jsonArray<TenderTotal>(
    { tender: sql`each`, taken: sumOf('PAYMENT'), refunded: sumOf('REFUND') },
    sql`unnest(enum_range(null::tender)) as each left join ${ledger}
      on coalesce(tender, 'OTHER') = each and recorded_at >= ${param('start')} and recorded_at < ${param('end')}
        and reason is distinct from 'OPENING_BALANCE'
      group by each order by each`,
  ),
  tax: sql<number>`(select coalesce(sum(tax), 0)::bigint from ${receipts}
    where issued_at >= ${param('start')} and issued_at < ${param('end')} and not is_void)`,
};
export type CashUp = RowOf<typeof till>;

export const cashUp: Statement<{ start: Date; end: Date }, CashUp> = statement(
  till,
  sql`select ${columnList(till)}`,
);
