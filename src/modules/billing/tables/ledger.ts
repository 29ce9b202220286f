import { isNotNull, sql } from 'drizzle-orm';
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
import { receipts } from './receipts.js';

export const entryKind = pgEnum('entry_kind', ['CHARGE', 'PAYMENT', 'WAIVER', 'REFUND']);
export type EntryKind = (typeof entryKind.enumValues)[number];

export const entryReason = pgEnum('entry_reason', [
  'LATE_FEE',
  'REPLACEMENT',
  'BACKDATED_RETURN',
  'RENTAL',
  'RENEWAL',
  'PLAN',
  'TAX',
  'VOID',
  'CREDIT',
  'OPENING_BALANCE',
]);
export type EntryReason = (typeof entryReason.enumValues)[number];

export const tender = pgEnum('tender', ['CARD', 'CASH', 'OTHER']);
export type Tender = (typeof tender.enumValues)[number];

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
    receiptId: integer('receipt_id').references(() => receipts.id),
    /** Of a payment or a refund. A payment from before tenders has none. */
    tender: tender('tender'),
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
    index('ledger_of_charge').on(t.chargeId).where(isNotNull(t.chargeId)),
    index('ledger_by_time').on(t.recordedAt),
    index('ledger_of_rare_kinds')
      .on(t.kind, t.id)
      .where(sql`${t.kind} not in ('CHARGE', 'PAYMENT')`),
  ],
);
