import { z } from 'zod';
import { newSecret, sha256 } from '../../modules/access/service/keys.js';
import { wholeNumber } from '../../platform/input/fields.js';
import type { Reference } from '../../platform/input/ids.js';
import { parseInput } from '../../platform/input/parse.js';
import { MINUTE_MS } from '../../platform/time/zone.js';
import type { Store } from '../../store.js';
import { deleteExpiredTokens, deleteTokens, insertToken } from './queries.js';

export const CUSTOMER_TOKEN_PREFIX = 'vsc_';
export const DEFAULT_MINUTES = 60;
export const MAX_MINUTES = 30 * 24 * 60;

const lifetime = z.object({ minutes: wholeNumber(1, MAX_MINUTES) });

/** Returns the token itself, which is stored nowhere. */
export async function createCustomerToken(
  store: Store,
  customer: Reference,
  givenMinutes: number,
): Promise<{ token: string; expiresAt: Date }> {
  const { minutes } = parseInput(lifetime, { minutes: givenMinutes });
  const now = store.calendar.now();
  const token = newSecret(CUSTOMER_TOKEN_PREFIX);
  const expiresAt = new Date(now.getTime() + minutes * MINUTE_MS);
  await store.session.transaction(async (tx) => {
    const { id: customerId } = await store.customers.lock(tx, customer, 'customerId');
    await tx.all(deleteExpiredTokens, { customerId, now });
    await tx.all(insertToken, { hash: sha256(token), customerId, expiresAt });
    await store.audit.record(tx, { action: 'createCustomerToken', customerId });
  });
  return { token, expiresAt };
}

/** Takes a deleted customer too, whose tokens would work again if they were restored. */
export function revokeCustomerTokens(store: Store, customer: Reference): Promise<number> {
  return store.session.transaction(async (tx) => {
    const { id: customerId } = await store.customers.lockEvenIfDeleted(tx, customer, 'customerId');
    await tx.all(deleteTokens, { customerId });
    await store.audit.record(tx, { action: 'revokeCustomerTokens', customerId });
    return customerId;
  });
}
