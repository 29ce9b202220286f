import type { Session } from '../../platform/db/session.js';
import { applyChanges, parseInput } from '../../platform/input/parse.js';
import { lockPolicy, savePolicy, storedPolicy } from './queries.js';
import { DEFAULT_POLICY, policyChanges, type Policy } from './rules/fields.js';

/** Read afresh for each action, so a change binds every instance at once. */
export async function policyOf(session: Session): Promise<Policy> {
  return (await session.first(storedPolicy, {})) ?? DEFAULT_POLICY;
}

export async function updatePolicy(session: Session, input: unknown): Promise<Policy> {
  const changes = parseInput(policyChanges, input);
  return session.transaction(async (tx) => {
    await tx.all(lockPolicy, {});
    const policy = applyChanges(await policyOf(tx), changes);
    await tx.all(savePolicy, policy);
    return policy;
  });
}
