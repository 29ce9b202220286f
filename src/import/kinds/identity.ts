import type { Session } from '../../db/session.js';
import { IS_NEW, IS_UNCLAIMED, report, type Kind } from '../kind.js';
import { reportRivals, reportShared } from './repeats.js';

/** How rows with no id or UUID are known. Each pairs a condition on a row with its key. */
export interface NaturalKey {
  applies: string;
  of(alias: string): string;
}

/**
 * Matches customers or videos. A row that repeats an earlier one exactly is dropped, and counts
 * as already there.
 */
export async function matchByIdentity(
  tx: Session,
  kind: Kind,
  naturalKeys: NaturalKey[],
): Promise<void> {
  const table = kind.name;
  await tx.script(`delete from staged where seq in (select seq from (
    select seq, row_number() over (partition by ${Object.keys(kind.columns).join()} order by seq) as place
    from staged) as numbered where place > 1)`);

  await tx.script(`insert into matches
    select seq, coalesce(by_id.id, by_uuid.id) from staged s
    left join ${table} by_id on by_id.id = s.id left join ${table} by_uuid on by_uuid.uuid = s.uuid
    where coalesce(by_id.id, by_uuid.id) is not null`);
  await reportShared(tx, 'id');
  await reportShared(tx, 'uuid');

  for (const key of naturalKeys) {
    const rows = `(select * from staged s where id is null and uuid is null and ${key.applies})`;
    // A deleted record never stands in the way of a new one.
    const candidates = `${rows} s join ${table} k on ${key.of('s')} = ${key.of('k')}
      and s.deleted_at is not distinct from k.deleted_at where ${IS_NEW} and ${IS_UNCLAIMED}`;
    await tx.script('analyze matches');
    await report(
      tx,
      '',
      `select seq, line, 'could be any of ${table} ' || string_agg(k.id::text, ', ' order by k.id)
        || '; give it an id' as cause
      from ${candidates} and seq not in (select seq from problems) group by seq, line having count(*) > 1`,
    );
    await tx.script(
      `insert into matches select seq, min(k.id) from ${candidates} group by seq having count(*) = 1`,
    );
    await reportRivals(
      tx,
      `(select seq, line, ${key.of('s')} || coalesce(deleted_at::text, '') as identity from ${rows} s)`,
    );
  }
  await reportRivals(
    tx,
    `(select seq, line, matches.id as identity from matches join staged using (seq)
      where seq not in (select seq from problems))`,
  );
}

/** Joins values into one key, so that PostgreSQL can hash it although some are null. */
export const keyOf = (...values: string[]): string =>
  `(${values.map((value) => `coalesce(${value}, '')`).join(' || chr(31) || ')})`;
