import { getTableColumns, sql } from 'drizzle-orm';
import {
  build,
  command,
  keysOf,
  params,
  quick,
  statement,
  type Statement,
} from '../../platform/db/statement.js';
import { POLICY_FIELDS, type Policy } from './rules/fields.js';
import { policy } from './tables.js';

const values = params(...keysOf(POLICY_FIELDS));

export const storedPolicy: Statement<object, Policy> = quick(
  statement(getTableColumns(policy), build.select().from(policy)),
);

/** Readers go on. A row lock would not do, because there may be no row yet. */
export const lockPolicy = command(sql`lock table ${policy} in share row exclusive mode`);

export const savePolicy: Statement<Policy> = command(
  build.insert(policy).values(values).onConflictDoUpdate({ target: policy.only, set: values }),
);
