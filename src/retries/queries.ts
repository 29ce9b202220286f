import { sql } from 'drizzle-orm';
import { columnList, command, param, statement, type Statement } from '../db/statement.js';
import { recordedReplies } from '../db/tables/access.js';

export interface Slot {
  callerId: number;
  keyHash: string;
}

const inSlot = sql`caller_id = ${param('callerId')} and key_hash = ${param('keyHash')}`;
const expired = sql`${recordedReplies.recordedAt} <= ${param('now')}::timestamptz - interval '24 hours'`;

/** Returns a row if the slot was free. While another transaction holds it, this waits. */
export const claimSlot: Statement<Slot & { now: Date }> = command(sql`
  insert into ${recordedReplies} (caller_id, key_hash, recorded_at)
  values (${param('callerId')}, ${param('keyHash')}, ${param('now')})
  on conflict (caller_id, key_hash) do update set recorded_at = excluded.recorded_at where ${expired}
  returning true`);

export const fillSlot: Statement<
  Slot & { requestHash: string; reply: string; customerIds: number[] }
> = command(sql`
  update ${recordedReplies} set request_hash = ${param('requestHash')},
    reply = ${param('reply')}::text::json, customer_ids = ${param('customerIds')}
  where ${inSlot}`);

const recorded = { requestHash: recordedReplies.requestHash, reply: recordedReplies.reply };
export const readSlot: Statement<Slot, { requestHash: string | null; reply: unknown }> = statement(
  recorded,
  sql`select ${columnList(recorded)} from ${recordedReplies} where ${inSlot}`,
);

/** The slots stay taken, so a late repeat is still not done twice. */
export const eraseRepliesAbout: Statement<{ customerId: number }> = command(sql`
  update ${recordedReplies} set request_hash = null, reply = null, customer_ids = null
  where ${param('customerId')} = any(customer_ids)`);

export const deleteExpiredReplies: Statement<{ now: Date }> = command(sql`
  delete from ${recordedReplies} where ctid = any(array(
    select ctid from ${recordedReplies} where ${expired} limit 50000 for update skip locked))`);
