import { afterEach, expect } from '@jest/globals';
import { sharedShop } from './shop.js';

/** A shop that must come out of every test with its invariants whole, no fault and no deadlock. */
export function racingShop(options = {}) {
  const shop = sharedShop(options);
  afterEach(async () => {
    expect(await shop.brokenInvariants()).toEqual([]);
    expect(shop.logs.filter(({ err }) => err)).toEqual([]);
    // A deadlock is retried, so it would show only as a second of waiting.
    const deadlocks = 'select deadlocks from pg_stat_database where datname = current_database()';
    expect(await shop.sql(deadlocks)).toEqual([{ deadlocks: 0 }]);
  });
  return shop;
}

/** Every third turn sends an `Idempotency-Key`. */
export const sometimesKeyed = (shop, turn) =>
  turn % 3 ? shop : shop.with({ 'idempotency-key': crypto.randomUUID() });

/** Checks out or in, through GraphQL or REST by turns, and gives `OK` or the refusal's code. */
export async function eitherApi(shop, turn, action, customerId, videoId) {
  const client = sometimesKeyed(shop, turn);
  if (turn % 2) return (await client.mutate(action, { customerId, videoId })).codes[0] ?? 'OK';
  const path = { checkOut: '/rentals/check-out', checkIn: '/rentals/check-in' }[action];
  const { status, body } = await client.post(path, { customer_id: customerId, video_id: videoId });
  return status === 200 ? 'OK' : body.code;
}

export function tally(outcomes) {
  const counts = {};
  for (const outcome of outcomes) counts[outcome] = (counts[outcome] ?? 0) + 1;
  return counts;
}
