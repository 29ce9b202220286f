import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { openDatabase, withSession, type OpenDatabase } from '../platform/db/open.js';
import { listen } from '../server/http/listen.js';
import { createLogger } from '../platform/logger.js';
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
  const [database, { buildApp }] = await Promise.all([
    demo ? openDemo(settings) : openDatabase(settings, 'serve'),
    import('../app.js'),
  ]);
  try {
    const logger = createLogger(settings.logLevel);
    const app = await buildApp({ settings, address: database.address, logger });
    const listener = await listen(app, settings.host, settings.port);
    console.log(`video-store is ready
  GraphQL and playground  ${listener.url}/graphql
  REST reference          ${listener.url}/docs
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
  const [database, { fillDemoStore }, { createStore }, { Calendar }] = await Promise.all([
    openDatabase({ dataDir }, 'serve'),
    import('../transfer/demo/fill.js'),
    import('../store.js'),
    import('../platform/time/calendar.js'),
  ]);
  const close = (): Promise<void> =>
    database.close().finally(() => rm(dataDir, { recursive: true }));
  try {
    await withSession(database.address, (session) =>
      fillDemoStore(createStore(session, new Calendar(storeTimezone))),
    );
  } catch (error) {
    await close();
    throw error;
  }
  return { address: database.address, location: `${dataDir} (a demo, removed on exit)`, close };
}
