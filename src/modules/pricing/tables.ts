import { isNull } from 'drizzle-orm';
import { boolean, integer, pgTable, text, uniqueIndex } from 'drizzle-orm/pg-core';
import { id, instant } from '../../platform/db/columns.js';
import { caseless } from '../../platform/db/expressions.js';

// Deleting a class or a plan only hides it, because rentals and memberships refer to it.

/** A null term is left to the next class, or to the policy. */
export const priceClasses = pgTable(
  'price_classes',
  {
    id: id(),
    name: text('name').notNull(),
    rentalPrice: integer('rental_price'),
    loanDays: integer('loan_days'),
    maxRenewals: integer('max_renewals'),
    lateFeePerDay: integer('late_fee_per_day'),
    lateFeeCap: integer('late_fee_cap'),
    replacementFee: integer('replacement_fee'),
    deletedAt: instant('deleted_at'),
  },
  (t) => [uniqueIndex('price_classes_name_unique').on(caseless(t.name)).where(isNull(t.deletedAt))],
);

export const plans = pgTable(
  'plans',
  {
    id: id(),
    name: text('name').notNull(),
    monthlyPrice: integer('monthly_price').notNull(),
    maxOpenRentals: integer('max_open_rentals'),
    loanDays: integer('loan_days'),
    coversRentals: boolean('covers_rentals').notNull(),
    coversLateFees: boolean('covers_late_fees').notNull(),
    deletedAt: instant('deleted_at'),
  },
  (t) => [uniqueIndex('plans_name_unique').on(caseless(t.name)).where(isNull(t.deletedAt))],
);

export type PriceClass = typeof priceClasses.$inferSelect;
export type Plan = typeof plans.$inferSelect;
