import { sql } from 'drizzle-orm';
import {
  index,
  integer,
  json,
  pgEnum,
  pgTable,
  primaryKey,
  text,
  uniqueIndex,
} from 'drizzle-orm/pg-core';
import { ROLES } from '../../access/permissions.js';
import { id, instant } from '../columns.js';

export const keyRole = pgEnum('key_role', ROLES);

/** A revoked key keeps its row: a store is open only while this table is empty. */
export const apiKeys = pgTable(
  'api_keys',
  {
    id: id(),
    name: text('name').notNull(),
    role: keyRole('role').notNull(),
    hash: text('hash').notNull().unique('api_keys_hash_unique'),
    createdAt: instant('created_at').notNull(),
    revokedAt: instant('revoked_at'),
  },
  (t) => [
    uniqueIndex('api_keys_name_unique')
      .on(t.name)
      .where(sql`${t.revokedAt} is null`),
  ],
);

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
