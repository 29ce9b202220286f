import type { Session } from '../../platform/db/session.js';
import { RECORDS } from '../export/records.js';
import { gives, report, type Kind } from './kind.js';

/** The staged columns that a stored record has too, or that have a comparison of their own. */
export async function comparedFields(tx: Session, kind: Kind): Promise<string[]> {
  const { columns: stored } = await tx.client.unsafe(RECORDS[kind.name]).describe();
  return Object.keys(kind.columns).filter(
    (field) => kind.differs?.[field] !== undefined || stored.some(({ name }) => name === field),
  );
}

/** SQL for the array of fields in which staged row `s` differs from record `k`. */
export async function differingFields(tx: Session, kind: Kind): Promise<string> {
  const differences = (await comparedFields(tx, kind)).map((field) => {
    const differs = kind.differs?.[field] ?? `s.${field} is distinct from k.${field}`;
    return `case when ${gives(kind, field)} and (${differs}) then '${field}' end`;
  });
  return `array_remove(array[${differences.join()}], null)`;
}

/** Fills `changes`, and reports those that are not allowed. */
export async function findChanges(tx: Session, kind: Kind, update: boolean): Promise<void> {
  await tx.script(`insert into changes select * from (
    select seq, k.id, ${await differingFields(tx, kind)} as fields
    from matches m join staged s using (seq) join (${RECORDS[kind.name]}) k on k.id = m.id
  ) as compared where fields <> '{}'`);
  await tx.script('analyze changes');

  for (const field of await comparedFields(tx, kind)) {
    const fixed = kind.fixed.includes(field);
    if (update && !fixed) continue;
    const advice = fixed ? 'an import cannot change it' : 'add --update to change it';
    await report(
      tx,
      field,
      `select seq, line, 'differs from ${kind.noun} ' || c.id || ' in the store; ${advice}' as cause
      from changes c join staged using (seq) where '${field}' = any(fields)
        and not ${(!fixed && kind.needsNoUpdate) || 'false'}`,
    );
  }
}
