import type { Session } from '../../db/session.js';
import { report } from '../kind.js';

/** Those of `rows` whose `identity` an earlier one has, with that one's line. */
const repeatsIn = (rows: string): string => `(select * from (
  select seq, line, row_number() over same as place, first_value(line) over same as first_line
  from ${rows} as identified window same as (partition by identity order by seq)
) as numbered where place > 1) as repeats`;

/** Rows that share a value which must be unique. */
export function reportShared(tx: Session, field: string): Promise<void> {
  const rows = `(select seq, line, ${field} as identity from staged where ${field} is not null)`;
  return report(
    tx,
    field,
    `select seq, line, 'is the same as on line ' || first_line as cause from ${repeatsIn(rows)}`,
  );
}

/** Two rows that stand for one record, and disagree about it. */
export function reportRivals(tx: Session, rows: string): Promise<void> {
  return report(
    tx,
    '',
    `select seq, line, 'is the same record as line ' || first_line
      || ' with other values; remove one, or give each an id' as cause
    from ${repeatsIn(rows)} where seq not in (select seq from problems)`,
  );
}
