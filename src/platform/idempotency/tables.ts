import { index, integer, json, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import { instant } from '../db/columns.js';

/** The first reply to each request that carried an `Idempotency-Key`. */
export const recordedReplies = pgTable(
  'recorded_replies',
  {
    callerId: integer('caller_id').notNull(),
    keyHash: text('key_hash').notNull(),
    // Both are erased when a customer in `customerIds` is anonymised.
    requestHash: text('request_hash'),
    reply: json('reply'),
    customerIds: integer('customer_ids').array(),
    recordedAt: instant('recorded_at').notNull(),
  },
  (t) => [
    primaryKey({ columns: [t.callerId, t.keyHash] }),
    index('recorded_replies_by_age').on(t.recordedAt),
  ],
);
