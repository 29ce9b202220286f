import { sql } from 'drizzle-orm';
import { boolean, check, integer, pgTable } from 'drizzle-orm/pg-core';

/** At most one row. Until there is one, the defaults apply. A null limit is no limit. */
export const policy = pgTable(
  'policy',
  {
    only: boolean('only_row').primaryKey().default(true),
    loanDays: integer('loan_days').notNull(),
    maxRenewals: integer('max_renewals').notNull(),
    maxOpenRentals: integer('max_open_rentals'),
    lateFeePerDay: integer('late_fee_per_day').notNull(),
    lateFeeCap: integer('late_fee_cap'),
    replacementFee: integer('replacement_fee').notNull(),
    maxDebt: integer('max_debt'),
    holdDays: integer('hold_days').notNull(),
  },
  (t) => [check('policy_has_one_row', sql`${t.only}`)],
);
