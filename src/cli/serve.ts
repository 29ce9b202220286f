import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { openDatabase, withSession, type OpenDatabase } from '../platform/db/open.js';
import { listen } from '../server/http/listen.js';
import { createLogger } from '../platform/logger.js';
import { Calendar } from '../platform/time/calendar.js';
import type { Settings } from '../settings.js';
import { stopSignal } from './stop-signal.js';

/**
 * On a large machine V8 lets garbage grow to four times the live heap. With this flag, 32 clients
 * reading on Node 20 took the server to 160 MB instead of 209 MB, for no more processor time.
 */
export const HEAP_GROWTH_FLAG = '--heap-growing-percent=50';

export async function serve(settings: Settings, { demo }: { demo?: boolean }): Promise<void> {
  setFlagsFromString(HEAP_GROWTH_FLAG);
  const stopped = stopSignal();
  // PostgreSQL starts while the server's modules load.
  const loading = import('../app.js');
  // A failure is reported below, where the database is closed again.
  loading.catch(() => undefined);
  const database = await (demo ? openDemo(settings) : openDatabase(settings, 'serve'));
  try {
    const { buildApp } = await loading;
    const logger = createLogger(settings.logLevel);
    const app = await buildApp({ settings, address: database.address, logger });
    const listener = await listen(app, settings.host, settings.port);
    console.log(`video-store is ready
  GraphQL and playground  ${listener.url}/graphql
  REST reference          ${listener.url}/docs
  Front desk              ${listener.url}/desk
  Data                    ${database.location}`);
    await stopped;
    await listener.close();
  } finally {
    await database.close();
  }
}

/** Ignores DATA_DIR and DATABASE_URL, so it cannot touch a real store. */
async function openDemo({ storeTimezone }: Settings): Promise<OpenDatabase> {
  const dataDir = await mkdtemp(path.join(tmpdir(), 'video-store-demo-'));
  const database = await openDatabase({ dataDir }, 'serve');
  const close = (): Promise<void> =>
    database.close().finally(() => rm(dataDir, { recursive: true }));
  try {
    const { fillDemoStore } = await import('../transfer/demo/fill.js');
    const { createStore } = await import('../store.js');
    await withSession(database.address, (session) =>
      fillDemoStore(createStore(session, new Calendar(storeTimezone))),
    );
  } catch (error) {
    await close();
    throw error;
  }
  return { address: database.address, location: `${dataDir} (a demo, removed on exit)`, close };
}
