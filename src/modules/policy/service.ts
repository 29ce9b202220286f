import type { Audit } from '../../platform/audit/audit.js';
import { changesOf } from '../../platform/audit/changes.js';
import type { Session } from '../../platform/db/session.js';
import { applyChanges, parseInput } from '../../platform/input/parse.js';
import { lockPolicy, savePolicy, storedPolicy } from './queries.js';
import { DEFAULT_POLICY, policyChanges, type Policy } from './rules/fields.js';
import { policy as table } from './tables.js';

/** Read afresh for each action, so a change binds every instance at once. */
export async function policyOf(session: Session): Promise<Policy> {
  return (await session.first(storedPolicy, {})) ?? DEFAULT_POLICY;
}

export async function updatePolicy(
  { session, audit }: { session: Session; audit: Audit },
  input: unknown,
): Promise<Policy> {
  const changes = parseInput(policyChanges, input);
  return session.transaction(async (tx) => {
    await tx.all(lockPolicy, {});
    const before = await policyOf(tx);
    const policy = applyChanges(before, changes);
    await tx.all(savePolicy, policy);
    await audit.record(tx, {
      action: 'updateStorePolicy',
      changes: changesOf('Policy', table, before, policy),
    });
    return policy;
  });
}
