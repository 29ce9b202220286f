import type { EntryReason } from '../tables/ledger.js';
import type { Charge, NewEntry } from '../queries/ledger.js';
import { daysPast, type CalendarDate } from '../../../platform/time/calendar.js';

/** Enough to work out the late fee again, should a return be backdated to before it. */
export interface Renewal {
  renewedOn: CalendarDate;
  previousDueDate: CalendarDate;
}

export interface LoanTerms {
  dueDate: CalendarDate;
  lateFeePerDay: number;
  lateFeeCap: number | null;
  renewals: Renewal[];
}

/**
 * The whole late fee of a rental that is out until `day`. Days run up before a renewal still
 * count, unless `day` shows that the copy was back by then.
 */
export function lateFeeOn(
  day: CalendarDate,
  { dueDate, lateFeePerDay, lateFeeCap, renewals }: LoanTerms,
): number {
  let days = daysPast(dueDate, day);
  for (const { renewedOn, previousDueDate } of renewals) {
    days += daysPast(previousDueDate, renewedOn < day ? renewedOn : day);
  }
  return Math.min(days * lateFeePerDay, lateFeeCap ?? Infinity);
}

export interface Loan extends LoanTerms {
  id: number;
  customerId: number;
}

/** No entry, if there is nothing to charge. */
export const chargeFor = (
  { id, customerId }: Loan,
  reason: EntryReason,
  amount: number,
): NewEntry[] => (amount > 0 ? [{ customerId, kind: 'CHARGE', amount, reason, rentalId: id }] : []);

/**
 * The entries that bring `charges`, the latest first, into line with the late fee of a rental that
 * is out until `day`.
 */
export function lateFeeEntries(loan: Loan, charges: Charge[], day: CalendarDate): NewEntry[] {
  const fee = lateFeeOn(day, loan);
  const entries = chargeFor(
    loan,
    'LATE_FEE',
    charges.reduce((rest, { amount }) => rest - amount, fee),
  );
  let excess = charges.reduce((total, { unwaived }) => total + unwaived, -fee);
  for (const charge of charges) {
    const amount = Math.min(excess, charge.unwaived);
    if (amount <= 0) continue;
    entries.push({
      customerId: loan.customerId,
      kind: 'WAIVER',
      amount,
      reason: 'BACKDATED_RETURN',
      rentalId: loan.id,
      chargeId: charge.id,
    });
    excess -= amount;
  }
  return entries;
}
