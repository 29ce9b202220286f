import { getTableColumns, sql } from 'drizzle-orm';
import { build, command, params, statement, type Statement } from '../../platform/db/statement.js';
import { policy } from './tables.js';

export type Policy = Omit<typeof policy.$inferSelect, 'only'>;

/** These leave plain lending free of fees and limits. */
export const DEFAULT_POLICY: Policy = {
  loanDays: 7,
  maxRenewals: 2,
  maxOpenRentals: null,
  lateFeePerDay: 0,
  lateFeeCap: null,
  replacementFee: 0,
  maxDebt: null,
  holdDays: 3,
};

const values = params(...(Object.keys(DEFAULT_POLICY) as (keyof Policy)[]));

export const storedPolicy: Statement<object, Policy> = statement(
  getTableColumns(policy),
  build.select().from(policy),
);

/** Readers go on. A row lock would not do, because there may be no row yet. */
export const lockPolicy = command(sql`lock table ${policy} in share row exclusive mode`);

export const savePolicy: Statement<Policy> = command(
  build.insert(policy).values(values).onConflictDoUpdate({ target: policy.only, set: values }),
);
