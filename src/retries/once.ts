import { sha256 } from '../access/keys.js';
import { customerDirectory, type Customer } from '../customers/queries.js';
import { Session } from '../db/session.js';
import { customers } from '../db/tables/customers.js';
import { createStore, type Store } from '../store.js';
import { claimSlot, fillSlot, mayRecordDetailsOf, readSlot } from './queries.js';

export type Outcome<Reply> =
  { kind: 'done' | 'replayed'; reply: Reply } | { kind: 'different' | 'erased' };

/** Runs `work` and records its reply in one transaction, unless the caller's key has one already. */
export function once<Reply extends object>(
  { session, calendar }: Store,
  { callerId, key, request }: { callerId: number; key: string; request: string },
  work: (store: Store) => Promise<Reply>,
): Promise<Outcome<Reply>> {
  const slot = { callerId, keyHash: sha256(key) };
  const requestHash = sha256(request);

  return session.transaction(async (tx): Promise<Outcome<Reply>> => {
    if (!(await tx.first(claimSlot, { ...slot, now: calendar.now() }))) {
      const first = await tx.one(readSlot, slot);
      if (first.requestHash === requestHash)
        return { kind: 'replayed', reply: first.reply as Reply };
      return { kind: first.requestHash === null ? 'erased' : 'different' };
    }

    // Notes whose details the reply may hold, so that anonymising can erase it.
    const seen = new Set<number>();
    const watched = new Session(tx.client, (statement, rows) => {
      // A locking read only guards a change. What a reply shows is always read apart from it.
      if (statement.columns.id !== customers.id || statement === customerDirectory.lock) return;
      for (const { id, anonymizedAt } of rows as Customer[]) if (!anonymizedAt) seen.add(id);
    });
    const reply = await work(createStore(watched, calendar));
    const customerIds = [...seen];
    if (await mayRecordDetailsOf(tx, customerIds)) {
      await tx.all(fillSlot, { ...slot, requestHash, reply: JSON.stringify(reply), customerIds });
    }
    return { kind: 'done', reply };
  });
}
