import { listen } from '../http/listen.js';
import { openDatabase } from '../db/open.js';
import { createLogger } from '../logger.js';
import type { Settings } from '../settings.js';
import { stopSignal } from './stop-signal.js';

export async function serve(settings: Settings): Promise<void> {
  const stopped = stopSignal();
  // PostgreSQL starts while the server's modules load.
  const [database, { buildApp }] = await Promise.all([
    openDatabase(settings, 'serve'),
    import('../app.js'),
  ]);
  try {
    const logger = createLogger(settings.logLevel);
    const app = await buildApp({ settings, address: database.address, logger });
    const listener = await listen(app, settings.host, settings.port);
    console.log(`video-store is ready
  GraphQL and playground  ${listener.url}/graphql
  REST                    ${listener.url}/videos
  Data                    ${database.location}`);
    await stopped;
    await listener.close();
  } finally {
    await database.close();
  }
}
