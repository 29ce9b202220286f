import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { afterAll, beforeAll } from '@jest/globals';
import { newDatabase } from './database.js';
import { sharedShop } from './shop.js';

const LATENCY_MS = 5;

/**
 * A shop whose database is behind a slow relay. A round trip starts whenever the shop sends after
 * it has been answered, so statements that are sent together count once.
 */
export function relayedShop() {
  const options = { env: { DATABASE_POOL_SIZE: '1' }, databaseUrl: undefined };
  let [trips, relay] = [0, undefined];
  beforeAll(async () => {
    const url = new URL(await newDatabase());
    const { port, hostname } = url;
    relay = createServer((shop) => {
      const database = connect(Number(port), hostname);
      let isAnswered = true;
      shop.on('data', (bytes) => {
        if (isAnswered) trips++;
        isAnswered = false;
        database.write(bytes);
      });
      database.on('data', (bytes) =>
        setTimeout(() => ((isAnswered = true), shop.write(bytes)), LATENCY_MS),
      );
      for (const [one, other] of [
        [shop, database],
        [database, shop],
      ])
        one.on('error', () => undefined).on('close', () => other.destroy());
    }).listen(0, '127.0.0.1');
    await once(relay, 'listening');
    options.databaseUrl = Object.assign(url, { port: relay.address().port }).href;
  });
  const shop = sharedShop(options);
  afterAll(() => void relay.close());

  return Object.assign(shop, {
    /** The fewest of a few tries: the first prepares its statements, and chores may add their own. */
    async roundTrips(prepare, act) {
      const counts = [];
      for (let i = 0; i < 4; i++) {
        const prepared = await prepare();
        trips = 0;
        await act(prepared);
        counts.push(trips);
      }
      return Math.min(...counts);
    },
  });
}
