import { z } from 'zod';
import type { Session } from '../../platform/db/session.js';
import { wholeNumber } from '../../platform/input/fields.js';
import { applyChanges, parseInput } from '../../platform/input/parse.js';
import { DEFAULT_POLICY, lockPolicy, savePolicy, storedPolicy, type Policy } from './queries.js';

const money = wholeNumber(0, 1_000_000_000);

const policyChanges = z
  .object({
    loanDays: wholeNumber(1, 365),
    maxRenewals: wholeNumber(0, 100),
    maxOpenRentals: wholeNumber(0, 10_000).nullable(),
    lateFeePerDay: money,
    lateFeeCap: money.nullable(),
    replacementFee: money,
    maxDebt: money.nullable(),
    holdDays: wholeNumber(0, 365),
  })
  .partial();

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
