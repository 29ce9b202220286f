import { analyze, inBulk } from '../../platform/db/bulk.js';
import { numberAfter, restartSequences } from '../../platform/db/sequences.js';
import { OperatorError } from '../../platform/errors.js';
import { createStore, type Store } from '../../store.js';
import type { DateOrder } from '../../platform/time/spellings.js';
import { findChanges } from './changes.js';
import { ColumnMatcher } from './columns.js';
import type { IsKnownColumn, Source } from './files/row.js';
import { IS_NEW, type Kind } from './kind.js';
import { stage } from './staging.js';

export interface ImportOptions {
  dryRun?: boolean | undefined;
  update?: boolean | undefined;
  dateOrder?: DateOrder | undefined;
  /** Columns to leave unread, as the file names them. */
  ignoredColumns?: string[] | undefined;
  /** Called with the fraction of the file that has been read. */
  progress?: (fraction: number) => void;
  /** Called with each problem, in the order of the file. */
  onProblem?: (problem: RowProblem) => void;
}

export interface RowProblem {
  line: number;
  /** The row's number. One line of JSON can hold many rows. */
  record: number;
  /** As the file names it; empty if the whole row is at fault. */
  column: string;
  cause: string;
}

export interface Summary {
  description: string;
  added: number;
  alreadyThere: number;
  updated: number;
  /** If there are any, nothing was written. */
  badRows: number;
  unusedColumns: string[];
  /** Sentences about values in the file that were not applied. */
  notes: string[];
}

const BULK_ROWS = 20_000;

/** Ends the transaction without committing it. */
class Rollback extends Error {
  constructor(readonly summary: Summary) {
    super();
  }
}

/** Imports every row or none. A dry run does all the same work, and then undoes it. */
export async function importRecords(
  { session, calendar }: Store,
  kind: Kind,
  open: (isKnown: IsKnownColumn) => Source | Promise<Source>,
  options: ImportOptions = {},
): Promise<Summary> {
  const matcher = new ColumnMatcher(kind, options.ignoredColumns);
  const source = await open(matcher.isKnown);
  if (source.header) checkHeader(kind, matcher, source.header);
  const { dateOrder, progress } = options;

  try {
    const summary = await session.transaction(async (tx) => {
      await tx.script(`set local work_mem = '64MB'; set local default_statistics_target = 10;
        set local video_store.importing = on`);
      const { rows, dateOrders } = await stage(tx, {
        kind,
        source,
        matcher,
        calendar,
        dateOrder,
        progress,
      });
      const store = createStore(tx, calendar);
      const { added, updated, notes } = await matchAndWrite(store, kind, options.update ?? false);
      const summary = {
        description: [source.description, ...matcher.describeFallbacks(), ...dateOrders].join('; '),
        added,
        updated,
        alreadyThere: rows - added - updated,
        badRows: await reportProblems(store, matcher, options),
        unusedColumns: [...matcher.unused],
        notes,
      };
      if (summary.badRows > 0 || options.dryRun) throw new Rollback(summary);
      return summary;
    });
    await analyze(session, kind.tables);
    return summary;
  } catch (error) {
    if (error instanceof Rollback) return error.summary;
    throw error;
  }
}

function checkHeader(kind: Kind, matcher: ColumnMatcher, header: readonly string[]): void {
  const { places } = matcher.layoutOf(header);
  matcher.checkIgnoredColumnsExist();
  const missing = kind.required.filter((fields) => !fields.some((field) => places.has(field)));
  if (missing.length === 0) return;
  throw new OperatorError(
    `A file of ${kind.name} needs a column for ${[...new Set(missing.map(([field]) => field))].join(' and ')}. This one has: ${header.join(', ')}.`,
  );
}

async function matchAndWrite(
  store: Store,
  kind: Kind,
  update: boolean,
): Promise<Pick<Summary, 'added' | 'updated' | 'notes'>> {
  const tx = store.session;
  // Reads go on. Changes wait, so that what is checked here still holds at the commit.
  await tx.script('lock table customers, videos in exclusive mode');
  await kind.match(tx);
  await tx.script('analyze matches');
  const notes = (await kind.dropStaleValues?.(tx)) ?? [];
  await findChanges(tx, kind, update);
  await kind.check?.(tx);

  const [found] = await tx.script<{
    added: number;
    updated: number;
    bad: boolean;
    top: number | null;
  }>(
    `select count(*) as added, max(id) as top, (select count(*) from changes) as updated,
      exists (select from problems) as bad
    from staged s where ${IS_NEW}`,
  );
  if (!found || found.bad) return { added: 0, updated: 0, notes };
  await restartSequences(tx);
  await numberAfter(tx, kind.name, found.top ?? 0);
  // Rebuilding the indexes blocks reads, so it is done only when the file is most of the store.
  const [stored] = await tx.script<{ rows: number }>(`select count(*) as rows from ${kind.name}`);
  const isFirstLoad = found.added >= Math.max(BULK_ROWS, stored?.rows ?? 0);
  await (isFirstLoad ? inBulk(tx, kind.tables, () => kind.write(store)) : kind.write(store));
  await updateHolds(store);
  return { ...found, notes };
}

/** The import may have put copies on the shelf, or deleted a video that people wait for. */
async function updateHolds({ session: tx, videos, queue }: Store): Promise<void> {
  for (const { id } of await tx.script<{ id: number }>(
    'select id from videos where active_holds > 0',
  )) {
    const video = await videos.reread(tx, id);
    await (video.deletedAt
      ? queue.cancelHoldsOnVideo(tx, video)
      : queue.assignCopiesToHolds(tx, video));
  }
}

async function reportProblems(
  { session }: Store,
  matcher: ColumnMatcher,
  { onProblem }: ImportOptions,
): Promise<number> {
  let [badRows, last] = [0, 0];
  const problems = session.pages<{ seq: number; line: number; field: string; cause: string }>(
    'select * from problems order by seq, ctid',
  );
  for await (const page of problems) {
    for (const { seq, line, field, cause } of page) {
      if (seq !== last) badRows++;
      last = seq;
      onProblem?.({ line, record: seq, column: matcher.written.get(field) ?? field, cause });
    }
  }
  return badRows;
}
