import { pipeline } from 'node:stream/promises';
import { analyze, inBulk } from '../db/bulk.js';
import { MIGRATIONS, migrate, unmigrate } from '../db/migrate.js';
import { restartSequences } from '../db/sequences.js';
import type { Session } from '../db/session.js';
import { OperatorError } from '../errors.js';
import type { Manifest, Rows } from './backup.js';
import { allTables, tablesWithRows } from './catalog.js';
import { readBackupFile } from './file.js';

/**
 * Fills an empty store from a backup, all or nothing. An older backup is loaded into the tables
 * of its own time and then migrated, like the store that it came from.
 */
export async function restore(session: Session, file: string): Promise<void> {
  await session.transaction(async (tx) => {
    const entries = readBackupFile(file);
    try {
      const manifest = (await entries.next()).value as Manifest;
      if (manifest.migrations > MIGRATIONS.length) {
        throw new OperatorError(
          `${file} was written by a newer video-store. Upgrade to restore it.`,
        );
      }
      await lockEmptyStore(tx);
      if (manifest.migrations < MIGRATIONS.length) {
        await unmigrate(tx);
        await migrate(tx, manifest.migrations);
      }
      const tables = manifest.tables.map(({ name }) => name);
      await inBulk(tx, tables, () => load(tx, manifest, entries as AsyncGenerator<Rows, void>));
      await restartSequences(tx, manifest.sequences);
      await migrate(tx);
    } finally {
      await entries.return();
    }
  });
  await analyze(session);
}

async function lockEmptyStore(tx: Session): Promise<void> {
  const tables = await allTables(tx);
  const refuseIfUsed = async (): Promise<void> => {
    const used = await tablesWithRows(tx, tables);
    if (used.length === 0) return;
    throw new OperatorError(
      `This store is not empty (it has ${used.join(', ')}). Restore into a new DATA_DIR or database.`,
    );
  };
  // Looks first, so that a mistaken restore does not hold up a working shop.
  await refuseIfUsed();
  for (const { name } of tables) await tx.client`lock table ${tx.client(name)} in exclusive mode`;
  await refuseIfUsed();
}

async function load(
  { client }: Session,
  { tables }: Manifest,
  entries: AsyncGenerator<Rows, void>,
): Promise<void> {
  let entry = (await entries.next()).value;
  for (const { name, columns } of tables) {
    // The backup has the counts that these triggers keep.
    await client`alter table ${client(name)} disable trigger user`;
    await pipeline(
      async function* () {
        for (; entry?.table === name; entry = (await entries.next()).value) yield entry.text;
      },
      await client`copy ${client(name)} (${client(columns)}) from stdin`.writable(),
    );
    await client`alter table ${client(name)} enable trigger user`;
  }
}
