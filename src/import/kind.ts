import type { Session } from '../db/session.js';
import type { KindName } from '../export/records.js';
import type { Store } from '../store.js';
import type { Aliases } from './columns.js';
import type { RowReader } from './row-reader.js';

/**
 * How one kind of record is imported. Its SQL works on these temporary tables:
 *
 * - `staged`: the file's good rows. `seq` orders them and `given` has a bit for each field present
 * - `matches(seq, id)`: the rows that the store already knows
 * - `changes(seq, id, fields)`: those of them that differ
 * - `problems(seq, line, field, cause)`: one entry rules out the whole import
 */
export interface Kind {
  name: KindName;
  /** Those that grow with each row. */
  tables: string[];
  aliases: Aliases;
  /** A header must have one of each list. */
  required: string[][];
  dateFields: string[];
  /** The columns of `staged`, with their types. Those that an export has too are compared. */
  columns: Record<string, string>;
  /** Where a field of staged row `s` and record `k` is not compared by plain equality. */
  differs?: Record<string, string>;
  /** Fields that even `--update` leaves alone. */
  fixed: string[];
  /** Values by column. An undefined one is left as it is, or gets its default. */
  read(row: RowReader): Record<string, unknown>;
  /** Fills `matches`. */
  match(tx: Session): Promise<void>;
  /** Adds to `problems` what only the whole file or the store can show. */
  check?(tx: Session): Promise<void>;
  /** Applies `changes` and adds the new rows. `store` works in the import's transaction. */
  write(store: Store): Promise<void>;
}

export const IS_NEW = 'not exists (select from matches where matches.seq = s.seq)';

export const IS_UNCLAIMED = 'not exists (select from matches where matches.id = k.id)';

/** Whether a staged row has a value for `field`, even a blank one. */
export const gives = ({ columns }: Kind, field: string): string =>
  `(given & ${1 << Object.keys(columns).indexOf(field)} > 0)`;

export const CHANGED = 'changes c join staged s using (seq)';

/** The assignments of an update from `CHANGED`, for the fields that each row changes. */
export const assignChanged = (table: string, fields: string[]): string =>
  fields
    .map(
      (field) =>
        `${field} = case when '${field}' = any(c.fields) then s.${field} else ${table}.${field} end`,
    )
    .join(', ');

/** Reports every row that `offenders` selects. It must give `seq`, `line` and `cause`. */
export async function report(tx: Session, field: string, offenders: string): Promise<void> {
  await tx.script(
    `insert into problems (seq, line, field, cause) select seq, line, $1, cause from (${offenders}) as offenders`,
    [field],
  );
}
