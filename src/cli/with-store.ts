import { openDatabase, withSession } from '../db/open.js';
import { OperatorError } from '../errors.js';
import type { Settings } from '../settings.js';
import { createStore, type Store } from '../store.js';
import { Calendar } from '../time/calendar.js';
import { stopSignal } from './stop-signal.js';

/** Runs a command on the store, whether or not a server has it open. */
export async function withStore<T>(
  settings: Settings,
  work: (store: Store) => Promise<T>,
): Promise<T> {
  const stopped = stopSignal().then((signal) => {
    throw new OperatorError(`Stopped by ${signal}. Unfinished work was undone.`);
  });
  stopped.catch(() => undefined);

  const database = await openDatabase(settings, 'command');
  try {
    return await withSession(database.address, (session) =>
      Promise.race([stopped, work(createStore(session, new Calendar(settings.storeTimezone)))]),
    );
  } finally {
    await database.close();
  }
}
