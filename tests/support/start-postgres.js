import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { migrate } from '../../dist/platform/db/migrate.js';
import { openDatabase, withSession } from '../../dist/platform/db/open.js';

/** One embedded PostgreSQL for the whole run, with a migrated database for tests to clone. */
export default async function startPostgres() {
  const folder = mkdtempSync(path.join(tmpdir(), 'video-store-tests-'));
  const database = await openDatabase({ dataDir: path.join(folder, 'shared') }, 'command');
  globalThis.testRun = { folder, database };

  const { url } = database.address;
  await withSession({ url }, ({ client }) => client`create database migrated`);
  await withSession({ url: url.replace('/postgres?', '/migrated?') }, migrate);
  process.env.TEST_POSTGRES_URL = url;
  process.env.TEST_FOLDER = folder;
}
