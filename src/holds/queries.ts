import { eq, getTableColumns, sql, type SQL } from 'drizzle-orm';
import {
  build,
  columnList,
  command,
  param,
  params,
  statement,
  type RowOf,
  type Statement,
} from '../db/statement.js';
import { copies } from '../db/tables/copies.js';
import { holds, type HoldStatus } from '../db/tables/holds.js';
import { ListStatements, PARENT_ID } from '../records/list-statements.js';

const columns = {
  ...getTableColumns(holds),
  position: sql<
    number | null
  >`case when ${holds.status} = 'WAITING' then (select count(*) from ${holds} as line
    where line.video_id = ${holds.videoId} and line.status = 'WAITING' and line.id <= ${holds.id}) end`,
};
export type Hold = RowOf<typeof columns>;

const active = sql`${holds.status} in ('WAITING', 'READY')`;
const ofVideo = eq(holds.videoId, param('videoId'));
const ofCustomer = eq(holds.customerId, param('customerId'));
const lapsed = sql`${holds.status} = 'READY' and ${holds.collectBy} < ${param('today')}`;
const select = sql`select ${columnList(columns)} from ${holds}`;

export const holdsByIds: Statement<{ ids: number[] }, Hold> = statement(
  columns,
  sql`${select} where ${holds.id} = any(${param('ids')})`,
);

export const activeHold: Statement<{ customerId: number; videoId: number }, Hold> = statement(
  columns,
  sql`${select} where ${ofCustomer} and ${ofVideo} and ${active}`,
);

export const activeHoldsOfCustomer: Statement<{ customerId: number }, Hold> = statement(
  columns,
  sql`${select} where ${ofCustomer} and ${active} order by ${holds.videoId}`,
);

export const anotherWaiting: Statement<{ customerId: number; videoId: number }> = command(
  sql`select true from ${holds} where ${ofVideo} and ${holds.status} = 'WAITING' and not ${ofCustomer} limit 1`,
);

export const videosWithLapsedHolds: Statement<{ today: string }, { videoId: number }> = statement(
  { videoId: holds.videoId },
  sql`select distinct ${holds.videoId} from ${holds} where ${lapsed}`,
);

export const insertHold: Statement<
  Pick<Hold, 'customerId' | 'videoId' | 'placedAt'>,
  { id: number }
> = statement(
  { id: holds.id },
  build
    .insert(holds)
    .values(params('customerId', 'videoId', 'placedAt'))
    .returning({ id: holds.id }),
);

/** Ends the active holds that `which` picks, and puts the copies set aside for them on the shelf. */
const ending = <Values extends object>(which: SQL): Statement<Values & { status: HoldStatus }> =>
  command(sql`
    with ended as (update ${holds} set status = ${param('status')} where ${active} and ${which} returning copy_id)
    update ${copies} set status = 'ON_SHELF' where id in (select copy_id from ended) and status = 'ON_HOLD'`);

export const endHold = ending<{ id: number }>(eq(holds.id, param('id')));
export const endHoldsOfVideo = ending<{ videoId: number }>(ofVideo);
export const endLapsedHolds = ending<{ videoId: number; today: string }>(
  sql`${ofVideo} and ${lapsed}`,
);

/** A hold whose copy has been damaged or lost keeps its place, at the front. */
export const requeueHoldsWithoutCopy: Statement<{ videoId: number }> = command(sql`
  update ${holds} set status = 'WAITING', copy_id = null, collect_by = null
  from ${copies} where ${ofVideo} and ${holds.status} = 'READY'
    and ${copies.id} = ${holds.copyId} and ${copies.status} <> 'ON_HOLD'`);

/** Pairs the line with the shelf, first with first. */
export const setCopiesAside: Statement<{ videoId: number; collectBy: string }> = command(sql`
  with line as (
    select id, row_number() over (order by id) as place from ${holds} where ${ofVideo} and status = 'WAITING'
  ), shelf as (
    select id, row_number() over (order by id) as place from ${copies}
    where video_id = ${param('videoId')} and status = 'ON_SHELF'
  ), served as (
    update ${holds} set status = 'READY', copy_id = shelf.id, collect_by = ${param('collectBy')}
    from line join shelf using (place) where ${holds.id} = line.id returning copy_id
  )
  update ${copies} set status = 'ON_HOLD' where id in (select copy_id from served)`);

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
  sorts: {},
  fields: {},
});
