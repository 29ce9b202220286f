import { eq, getTableColumns, sql } from 'drizzle-orm';
import { givenRows, givenValues, namesOf } from '../db/json-rows.js';
import { command, param, type Statement } from '../db/statement.js';
import { ListStatements } from '../records/list-statements.js';
import { auditLog } from './tables.js';

export type AuditEntry = typeof auditLog.$inferSelect;

const columns = getTableColumns(auditLog);
const { id, ...written } = columns;

export const insertAuditEntries: Statement<{ rows: string }> = command(sql`
  insert into ${auditLog} (${namesOf(written)}) select ${givenValues(written)} from ${givenRows(written)} order by place`);

export const allowPruning = command(sql`select set_config('video_store.pruning', 'on', true)`);
export const pruneAuditEntries: Statement<{ before: Date }> = command(sql`
  delete from ${auditLog} where ${id} = any(array(
    select id from ${auditLog} where at < ${param('before')} order by at limit 20000 for update skip locked))`);

export interface AuditList {
  condition: 'actor' | 'action' | 'customerId' | 'videoId' | 'since';
  sort: never;
  field: never;
}

export const auditList = new ListStatements<AuditEntry, AuditList>({
  name: 'audit',
  columns,
  from: auditLog,
  id,
  conditions: {
    actor: eq(auditLog.actor, param('actor')),
    action: eq(auditLog.action, param('action')),
    customerId: eq(auditLog.customerId, param('customerId')),
    videoId: sql`${auditLog.videoIds} @> array[${param('videoId')}::integer]`,
    since: sql`${auditLog.at} >= ${param('since')}`,
  },
  plannedForValue: ['actor', 'action', 'since'],
  sorts: {},
  fields: {},
});
