import { openDaysPast, type ClosedDays } from '../../policy/rules/closed-days.js';
import type { EntryReason } from '../tables/ledger.js';
import type { Charge, NewEntry } from '../queries/ledger.js';
import { daysPast, type CalendarDate } from '../../../platform/time/calendar.js';

/** Enough to work out the late fee again, should a return be backdated to before it. */
export interface Renewal {
  renewedOn: CalendarDate;
  previousDueDate: CalendarDate;
  /** The late days that it charged. Absent from before there were closed days. */
  lateDays?: number;
}

export interface LoanTerms {
  dueDate: CalendarDate;
  lateFeePerDay: number;
  lateFeeCap: number | null;
  renewals: Renewal[];
}

/**
 * The whole late fee of a rental that is out until `day`. The days that a renewal charged stand,
 * even if the closed days have changed since, unless `day` shows that the copy was back by then.
 */
export function lateFeeOn(
  day: CalendarDate,
  { dueDate, lateFeePerDay, lateFeeCap, renewals }: LoanTerms,
  closedDays: ClosedDays,
): number {
  let days = openDaysPast(dueDate, day, closedDays);
  for (const {
    renewedOn,
    previousDueDate,
    lateDays = daysPast(previousDueDate, renewedOn),
  } of renewals) {
    days +=
      day < renewedOn
        ? Math.min(lateDays, openDaysPast(previousDueDate, day, closedDays))
        : lateDays;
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

/** The entries that bring a rental's late charges, the latest first, into line with its whole `fee`. */
export function lateFeeEntries(loan: Loan, charges: Charge[], fee: number): NewEntry[] {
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
