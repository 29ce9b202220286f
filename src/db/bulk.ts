import type { Session } from './session.js';

/** After a load, the planner would go on treating tables as small. Autovacuum makes up for a failure. */
export async function analyze(session: Session, tables: string[] = []): Promise<void> {
  await session.script(`analyze (skip_locked) ${tables.join()}`).catch(() => undefined);
}

/**
 * Runs `load` with the plain indexes and foreign keys of `tables` set aside, and then rebuilds and
 * checks them whole, which is several times faster than row by row. Until the transaction ends,
 * even reads of those tables wait.
 */
export async function inBulk(
  tx: Session,
  tables: string[],
  load: () => Promise<unknown>,
): Promise<void> {
  const parts = await tx.client<{ remove: string; rebuild: string }[]>`
    select format('drop index %s', indexrelid::regclass) as remove, pg_get_indexdef(indexrelid) as rebuild
    from pg_index where indrelid = any(${tables}::text[]::regclass[]) and not indisunique
    union all
    select format('alter table %s drop constraint %I', conrelid::regclass, conname),
      format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
    from pg_constraint where conrelid = any(${tables}::text[]::regclass[]) and contype = 'f'`;

  await tx.script("set local maintenance_work_mem = '256MB'");
  for (const { remove } of parts) await tx.script(remove);
  await load();
  for (const { rebuild } of parts) await tx.script(rebuild);
}
