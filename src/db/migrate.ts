import { fileURLToPath } from 'node:url';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import { OperatorError } from '../errors.js';
import { ADVISORY_LOCKS } from './advisory-locks.js';
import type { Session } from './session.js';

export const MIGRATIONS = readMigrationFiles({
  migrationsFolder: fileURLToPath(new URL('../../drizzle', import.meta.url)),
});

/**
 * Applies the first `count` migrations, all or none. Drizzle's own migrator takes no lock, so two
 * instances starting together would both run them; its table is kept, for drizzle-kit.
 */
export async function migrate(session: Session, count = MIGRATIONS.length): Promise<void> {
  await session.transaction(async ({ client }) => {
    await client`select pg_advisory_xact_lock(${ADVISORY_LOCKS.migrating})`;
    const applied = await appliedMigrations(client);
    if (applied > MIGRATIONS.length) {
      throw new OperatorError('This store was written by a newer video-store. Upgrade to open it.');
    }
    for (const migration of MIGRATIONS.slice(applied, count)) {
      for (const step of migration.sql) await client.unsafe(step);
      await client`insert into drizzle.__drizzle_migrations (hash, created_at)
        values (${migration.hash}, ${migration.folderMillis})`;
    }
  });
}

/** Drops what the migrations made, and nothing else that the database holds. */
export async function unmigrate({ client }: Session): Promise<void> {
  const steps = MIGRATIONS.flatMap((migration) => migration.sql).join('\n');
  const made = steps.matchAll(/^CREATE (TABLE|TYPE|SEQUENCE|FUNCTION) ([\w".]+)/gm);
  for (const [, kind, name] of made) await client.unsafe(`drop ${kind} if exists ${name} cascade`);
  await client`delete from drizzle.__drizzle_migrations`;
}

async function appliedMigrations(client: Session['client']): Promise<number> {
  const [table] = await client`select to_regclass('drizzle.__drizzle_migrations') as name`;
  if (table?.name) return (await client`select id from drizzle.__drizzle_migrations`).length;

  await client`create schema if not exists drizzle`;
  await client`create table drizzle.__drizzle_migrations
    (id serial primary key, hash text not null, created_at bigint)`;
  return 0;
}
