import { sql } from 'drizzle-orm';
import {
  bigint,
  check,
  index,
  integer,
  pgEnum,
  pgTable,
  type AnyPgColumn,
} from 'drizzle-orm/pg-core';
import { id, instant } from '../../../platform/db/columns.js';
import { customers } from '../../customers/tables.js';
import { rentals } from '../../lending/tables/rentals.js';

export const entryKind = pgEnum('entry_kind', ['CHARGE', 'PAYMENT', 'WAIVER']);
export type EntryKind = (typeof entryKind.enumValues)[number];

export const entryReason = pgEnum('entry_reason', ['LATE_FEE', 'REPLACEMENT', 'BACKDATED_RETURN']);
export type EntryReason = (typeof entryReason.enumValues)[number];

/** Append-only, by a trigger. It has no free text, which anonymising could then not erase. */
export const ledger = pgTable(
  'ledger',
  {
    id: id(),
    customerId: integer('customer_id')
      .notNull()
      .references(() => customers.id),
    kind: entryKind('kind').notNull(),
    amount: bigint('amount', { mode: 'number' }).notNull(),
    reason: entryReason('reason'),
    rentalId: integer('rental_id').references(() => rentals.id),
    chargeId: integer('charge_id').references((): AnyPgColumn => ledger.id),
    recordedAt: instant('recorded_at').notNull(),
  },
  (t) => [
    check('ledger_amount_positive', sql`${t.amount} > 0`),
    check(
      'ledger_waiver_names_its_charge',
      sql`(${t.kind} = 'WAIVER') = (${t.chargeId} is not null)`,
    ),
    index('ledger_of_customer').on(t.customerId, t.id),
    index('ledger_of_rental').on(t.rentalId),
    index('ledger_by_time').on(t.recordedAt),
  ],
);
