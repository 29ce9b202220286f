// Who may rent, and how much. Each function returns its refusal, or nothing.
import { Refusal } from '../../../platform/errors.js';
import { sumOf, type Payment } from '../../billing/rules/receipts.js';
import type { Account, Day } from './action.js';
import { activePlanOf } from './rental-terms.js';

/** `itemsBefore` are those ahead of this one in the same visit. */
export function pastRentalLimit(
  { today, policy }: Day,
  account: Account,
  itemsBefore: number,
): Refusal | undefined {
  const limit = activePlanOf(account, today)?.maxOpenRentals ?? policy.maxOpenRentals;
  if (limit === null || account.openRentals + itemsBefore < limit) return undefined;
  return Refusal.of(
    'RENTAL_LIMIT',
    `Customer ${account.customerId} has reached the limit on open rentals (${limit}).`,
    'customerId',
  );
}

/** Goes by the balance after this visit's payments, and before its charges. */
export function pastDebtLimit(
  { policy: { maxDebt } }: Day,
  { customerId, balance }: Account,
  payments: Payment[],
): Refusal | undefined {
  const debt = balance - sumOf(payments);
  if (maxDebt === null || debt <= maxDebt) return undefined;
  return Refusal.of(
    'DEBT_LIMIT',
    `Customer ${customerId} owes ${debt}, more than the limit of ${maxDebt}.`,
    'customerId',
  );
}
