import { getTableColumns, sql } from 'drizzle-orm';
import {
  build,
  columnList,
  command,
  param,
  statement,
  type Statement,
} from '../../../platform/db/statement.js';
import { mailer } from '../tables.js';

const columns = getTableColumns(mailer);
export type Mailer = typeof mailer.$inferSelect;

export const readMailer: Statement<object, Mailer> = statement(
  columns,
  build.select().from(mailer),
);

/** Also locks the row, so that instances queue reminders one at a time. */
export const touchMailer: Statement<object, Mailer> = statement(
  columns,
  sql`insert into ${mailer} default values on conflict (only_row) do update set seen_at = now()
    returning ${columnList(columns)}`,
);

/** The wait keeps one instance without SMTP_URL from turning email off for the others. */
export const deleteUnusedMailer = command(
  sql`delete from ${mailer} where seen_at < now() - interval '5 minutes'`,
);

export const markReminded: Statement<{ today: string; since: string }> = command(
  sql`update ${mailer} set reminded_on = ${param('today')}, reminded_since = ${param('since')}`,
);

export const markRestored = command(
  sql`update ${mailer} set restored_at = now(), reminded_on = null, reminded_since = null`,
);
