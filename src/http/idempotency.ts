import type { FastifyRequest } from 'fastify';
import { configure } from 'safe-stable-stringify';
import { once, type Outcome } from '../retries/once.js';
import type { Store } from '../store.js';
import { Failure, badRequest } from './failure.js';

export const MAX_KEY_LENGTH = 255;

/** Two requests are the same whatever the order of their fields. */
const canonical = configure({ maximumDepth: 32 });

export const hasIdempotencyKey = ({ headers }: FastifyRequest): boolean =>
  headers['idempotency-key'] !== undefined;

export const REPLAYED = { 'idempotent-replayed': 'true' };

/** Does `work` once for the request's `Idempotency-Key`. `content` is what a repeat must match. */
export async function idempotently<Reply extends object>(
  store: Store,
  request: FastifyRequest,
  content: unknown,
  work: (store: Store) => Promise<Reply>,
): Promise<Outcome<Reply> & { reply: Reply }> {
  const key = String(request.headers['idempotency-key']);
  if (key === '' || key.length > MAX_KEY_LENGTH) {
    throw badRequest(`Idempotency-Key must have from 1 to ${MAX_KEY_LENGTH} characters.`);
  }
  const outcome = await once(
    store,
    { callerId: request.caller.id, key, request: canonical(content) ?? '' },
    work,
  );
  if ('reply' in outcome) return outcome;
  throw outcome.kind === 'erased'
    ? new Failure(
        410,
        'REPLY_ERASED',
        'This request was already done. Its reply was erased when a customer in it was anonymised.',
      )
    : new Failure(
        422,
        'IDEMPOTENCY_KEY_REUSED',
        'This Idempotency-Key was used for a different request.',
      );
}
