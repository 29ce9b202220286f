import { and, eq, getTableColumns, sql } from 'drizzle-orm';
import { build, command, param, params, statement, type Statement } from '../db/statement.js';
import { copies, type CopyStatus } from '../db/tables/copies.js';
import { ListStatements, PARENT_ID } from '../records/list-statements.js';

const columns = getTableColumns(copies);
export type Copy = typeof copies.$inferSelect;

const select = () => build.select().from(copies);

export const copiesByIds: Statement<{ ids: number[] }, Copy> = statement(
  columns,
  select().where(sql`${copies.id} = any(${param('ids')})`),
);

export const copyByBarcode: Statement<{ barcode: string }, Copy> = statement(
  columns,
  select().where(eq(copies.barcode, param('barcode'))),
);

export const firstOnShelf: Statement<{ videoId: number }, Copy> = statement(
  columns,
  select()
    .where(and(eq(copies.videoId, param('videoId')), sql`${copies.status} = 'ON_SHELF'`))
    .orderBy(copies.id)
    .limit(1),
);

export const setCopyStatus: Statement<{ id: number; status: CopyStatus }> = command(
  build
    .update(copies)
    .set(params('status'))
    .where(eq(copies.id, param('id'))),
);

export const insertCopy: Statement<{ videoId: number }, Copy> = statement(
  columns,
  build.insert(copies).values(params('videoId')).returning(),
);

export const saveCopy: Statement<Copy, Copy> = statement(
  columns,
  build
    .update(copies)
    .set(params('barcode', 'status'))
    .where(eq(copies.id, param('id')))
    .returning(),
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
