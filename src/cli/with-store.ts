import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '../db/client.js';
import { openDatabase } from '../db/open.js';
import { Session } from '../db/session.js';
import { OperatorError } from '../errors.js';
import type { Settings } from '../settings.js';
import { createStore, type Store } from '../store.js';
import { Calendar } from '../time/calendar.js';
import { stopSignal } from './stop-signal.js';

/** For work that has committed to say so, or to tidy up. */
const LAST_WORD_MS = 1000;

/** Runs a command on the store, whether or not a server has it open. */
export async function withStore<T>(
  settings: Settings,
  work: (store: Store) => Promise<T>,
): Promise<T> {
  let signal: string | undefined;
  const stopped = stopSignal().then((name) => (signal = name));
  const database = await openDatabase(settings, 'command');
  const client = connect(database.address);

  // Cutting the connection is what undoes the work.
  const cutOff = stopped.then(async () => {
    await client.end({ timeout: 0 });
    await sleep(LAST_WORD_MS);
    throw new Error(signal);
  });
  try {
    const working = signal
      ? cutOff
      : work(createStore(new Session(client), new Calendar(settings.storeTimezone)));
    return await Promise.race([working, cutOff]);
  } catch (error) {
    throw signal ? new OperatorError(`Stopped by ${signal}. Unfinished work was undone.`) : error;
  } finally {
    await client.end({ timeout: 1 });
    await database.close();
  }
}
