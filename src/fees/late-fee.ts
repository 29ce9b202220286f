import type { Renewal } from '../db/tables/rentals.js';
import { daysPast, type CalendarDate } from '../time/calendar.js';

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
