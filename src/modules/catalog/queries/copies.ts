import { eq, getTableColumns, sql, type SQL, type SQLWrapper } from 'drizzle-orm';
import { caseless } from '../../../platform/db/expressions.js';
import {
  build,
  columnList,
  command,
  idList,
  param,
  params,
  quick,
  rowsWithIds,
  statement,
  type RowOf,
  type Statement,
} from '../../../platform/db/statement.js';
import { copies } from '../tables/copies.js';
import { videos } from '../tables/videos.js';
import type { Child } from '../../../platform/records/batch.js';
import { ListStatements, PARENT_ID } from '../../../platform/records/list-statements.js';

const columns = getTableColumns(copies);
export type Copy = typeof copies.$inferSelect;

const select = () => build.select().from(copies);

export const copiesByIds: Statement<{ ids: number[] }, Copy> = rowsWithIds(
  columns,
  copies,
  copies.id,
);

/** Case does not matter, because Caps Lock flips a scanner, but an exact match comes first. */
export const copyIdOfBarcode = (barcode: SQLWrapper): SQL => sql`coalesce(
  (select id from ${copies} where barcode = ${barcode}),
  (select id from ${copies} where ${caseless(sql`barcode`)} = ${caseless(barcode)} and not is_case_sensitive))`;

export const copyByBarcode: Statement<{ barcode: string }, Copy> = quick(
  statement(columns, select().where(eq(copies.id, copyIdOfBarcode(param('barcode'))))),
);

const lastNumber = sql<number>`last_value - (not is_called)::integer`;
export const lastBarcodeNumber: Statement<object, { lastNumber: number }> = statement(
  { lastNumber },
  sql`select ${lastNumber} from barcode_numbers`,
);

/** Gives a new generated barcode to a copy that is on no shelf, because its video is deleted. */
export const freeLabel: Statement<{ id: number }> = command(sql`
  update ${copies} set barcode = default, is_case_sensitive = false
  where id = ${param('id')} and status <> 'RENTED'
    and exists (select from ${videos} where id = video_id and deleted_at is not null)
  returning true`);

export const insertCopy: Statement<Pick<Copy, 'videoId' | 'format'>, Copy> = statement(
  columns,
  build.insert(copies).values(params('videoId', 'format')).returning(),
);

export const saveCopy: Statement<Copy, Copy> = statement(
  columns,
  build
    .update(copies)
    .set(params('barcode', 'status', 'format', 'priceClassId', 'isCaseSensitive'))
    .where(eq(copies.id, param('id')))
    .returning(),
);

const stock = {
  format: copies.format,
  totalInventory: sql<number>`count(*)::integer`,
  availableInventory: sql<number>`(count(*) filter (where status = 'ON_SHELF'))::integer`,
};
export type FormatStock = RowOf<typeof stock>;

const stockOfVideo = { ...stock, parentId: copies.videoId };
export const formatsOfVideos: Statement<{ ids: number[] }, Child<FormatStock>> = statement(
  stockOfVideo,
  sql`select ${columnList(stockOfVideo)} from ${copies}
    where video_id = any(${idList('ids')}) and is_in_stock(status)
    group by video_id, format order by format`,
);

export interface CopyList {
  condition: 'ofVideo' | 'status';
  sort: never;
  field: never;
}

export const copyList = new ListStatements<Copy, CopyList>({
  name: 'copies',
  columns,
  from: copies,
  id: copies.id,
  conditions: {
    ofVideo: eq(copies.videoId, PARENT_ID),
    status: eq(copies.status, param('status')),
  },
  sorts: {},
  fields: {},
});
