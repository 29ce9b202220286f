import { sql } from 'drizzle-orm';
import {
  boolean,
  date,
  doublePrecision,
  index,
  integer,
  pgTable,
  primaryKey,
  text,
} from 'drizzle-orm/pg-core';
import { id, instant, total } from '../../../platform/db/columns.js';
import { customers } from '../../customers/tables.js';
import { rentals } from '../../lending/tables/rentals.js';
import { plans } from '../../pricing/tables.js';

/** A trigger lets a receipt be voided once, and otherwise keeps it and its lines as issued. */
export const receipts = pgTable(
  'receipts',
  {
    id: id(),
    customerId: integer('customer_id')
      .notNull()
      .references(() => customers.id),
    issuedAt: instant('issued_at').notNull(),
    currency: text('currency').notNull(),
    taxPercent: doublePrecision('tax_percent').notNull(),
    pricesIncludeTax: boolean('prices_include_tax').notNull(),
    tax: total('tax'),
    total: total('total'),
    paid: total('paid'),
    change: total('change'),
    balance: total('balance'),
    isVoid: boolean('is_void').notNull().default(false),
  },
  (t) => [
    index('receipts_of_customer').on(t.customerId, t.id),
    index('receipts_by_time').on(t.issuedAt, t.id),
    index('void_receipts')
      .on(t.id)
      .where(sql`${t.isVoid}`),
  ],
);

export const receiptLines = pgTable(
  'receipt_lines',
  {
    receiptId: integer('receipt_id')
      .notNull()
      .references(() => receipts.id),
    position: integer('position').notNull(),
    reason: text('reason').$type<'RENTAL' | 'RENEWAL' | 'PLAN'>().notNull(),
    description: text('description').notNull(),
    amount: total('amount'),
    dueDate: date('due_date'),
    rentalId: integer('rental_id').references(() => rentals.id),
  },
  (t) => [
    primaryKey({ columns: [t.receiptId, t.position] }),
    index('receipt_lines_of_rental').on(t.rentalId),
  ],
);

/** One row for each sale of a plan. A customer's membership is their latest row that is not void. */
export const memberships = pgTable(
  'memberships',
  {
    id: id(),
    customerId: integer('customer_id')
      .notNull()
      .references(() => customers.id),
    planId: integer('plan_id')
      .notNull()
      .references(() => plans.id),
    /** What was paid for it, to value the days that are left when the plan is changed. */
    monthlyPrice: integer('monthly_price').notNull(),
    paidThrough: date('paid_through').notNull(),
    /** Null if it was not sold here. */
    receiptId: integer('receipt_id').references(() => receipts.id),
    isVoid: boolean('is_void').notNull().default(false),
  },
  (t) => [
    index('memberships_of_customer').on(t.customerId, t.id),
    index('memberships_by_last_day').on(t.paidThrough),
  ],
);
