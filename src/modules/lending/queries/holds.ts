import { eq, getTableColumns, sql } from 'drizzle-orm';
import {
  columnList,
  param,
  rowsWithIds,
  statement,
  type RowOf,
  type Statement,
} from '../../../platform/db/statement.js';
import { holds } from '../tables/holds.js';
import { ListStatements, PARENT_ID } from '../../../platform/records/list-statements.js';

const columns = {
  ...getTableColumns(holds),
  position: sql<
    number | null
  >`case when ${holds.status} = 'WAITING' then (select count(*) from ${holds} as line
    where line.video_id = ${holds.videoId} and line.status = 'WAITING' and line.id <= ${holds.id}) end`,
};
export type Hold = RowOf<typeof columns>;

const active = sql`${holds.status} in ('WAITING', 'READY')`;
const ofCustomer = eq(holds.customerId, param('customerId'));
const lapsed = sql`${holds.status} = 'READY' and ${holds.collectBy} < ${param('today')}`;
const select = sql`select ${columnList(columns)} from ${holds}`;

export const holdsByIds: Statement<{ ids: number[] }, Hold> = rowsWithIds(columns, holds, holds.id);

export const activeHoldsOfCustomer: Statement<{ customerId: number }, Hold> = statement(
  columns,
  sql`${select} where ${ofCustomer} and ${active} order by ${holds.videoId}`,
);

export const videosWithLapsedHolds: Statement<{ today: string }, { videoId: number }> = statement(
  { videoId: holds.videoId },
  sql`select distinct ${holds.videoId} from ${holds} where ${lapsed}`,
);

export interface HoldList {
  condition: 'active' | 'status' | 'ofCustomer' | 'ofVideo';
  sort: never;
  field: never;
}

export const holdList = new ListStatements<Hold, HoldList>({
  name: 'holds',
  columns,
  from: holds,
  id: holds.id,
  conditions: {
    active,
    status: eq(holds.status, param('status')),
    ofCustomer: eq(holds.customerId, PARENT_ID),
    ofVideo: eq(holds.videoId, PARENT_ID),
  },
  isQuickUnderParent: (names) => names.includes('ofVideo') && names.includes('status'),
  sorts: {},
  fields: {},
});
