import { sql } from 'drizzle-orm';
import { ADVISORY_LOCKS } from '../db/advisory-locks.js';
import type { Session } from '../db/session.js';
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
  on conflict (caller_id, key_hash) do update
    set recorded_at = excluded.recorded_at, request_hash = null, reply = null, customer_ids = null where ${expired}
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
const eraseReplies: Statement<{ customerId: number }> = command(sql`
  update ${recordedReplies} set request_hash = null, reply = null, customer_ids = null
  where ${param('customerId')} = any(customer_ids)`);

const { anonymizing, severalMutations } = ADVISORY_LOCKS;
const waitForRecorders = command(sql`select pg_advisory_xact_lock(${anonymizing})`);
const waitForAnonymizers = command(sql`select pg_advisory_xact_lock_shared(${anonymizing})`);
const anyAnonymized: Statement<{ customerIds: number[] }> = command(
  sql`select true from customers where id = any(${param('customerIds')}) and anonymized_at is not null limit 1`,
);

// Of a reply being recorded and a customer being anonymised, whichever comes second sees the other.

export async function eraseRepliesAbout(tx: Session, customerId: number): Promise<void> {
  await tx.all(waitForRecorders, {});
  await tx.all(eraseReplies, { customerId });
}

export async function mayRecordDetailsOf(tx: Session, customerIds: number[]): Promise<boolean> {
  if (customerIds.length === 0) return true;
  await tx.all(waitForAnonymizers, {});
  return (await tx.first(anyAnonymized, { customerIds })) === undefined;
}

/** Several mutations in one transaction lock in the caller's order, so two such could deadlock. */
export const takeTurn = command(sql`select pg_advisory_xact_lock(${severalMutations})`);

export const deleteExpiredReplies: Statement<{ now: Date }> = command(sql`
  delete from ${recordedReplies} where ctid = any(array(
    select ctid from ${recordedReplies} where ${expired} limit 50000 for update skip locked))`);
