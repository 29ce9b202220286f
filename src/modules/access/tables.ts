import { sql } from 'drizzle-orm';
import { pgEnum, pgTable, text, uniqueIndex } from 'drizzle-orm/pg-core';
import { ROLES } from '../../api/permissions.js';
import { id, instant } from '../../platform/db/columns.js';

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
