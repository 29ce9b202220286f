import { DateTime } from 'luxon';
import { Refusal } from '../../../platform/errors.js';
import { addDays, daysPast, type CalendarDate } from '../../../platform/time/calendar.js';
import type { Plan } from '../../pricing/tables.js';
import type { memberships } from '../tables/receipts.js';

export type Membership = typeof memberships.$inferSelect;

const MAX_YEARS_AHEAD = 20;

export const isActive = (
  { paidThrough }: Pick<Membership, 'paidThrough'>,
  today: CalendarDate,
): boolean => today <= paidThrough;

/** A month from 10 March ends on 9 April. One from 31 January ends with February. */
export function lastDayOf(firstDay: CalendarDate, months: number): CalendarDate {
  const first = DateTime.fromISO(firstDay, { zone: 'utc' });
  const later = first.plus({ months });
  return (later.day === first.day ? later.minus({ days: 1 }) : later).toISODate() ?? firstDay;
}

type Term = Pick<Membership, 'planId' | 'paidThrough' | 'monthlyPrice'>;

const daysLeft = ({ paidThrough }: Term, today: CalendarDate): number =>
  daysPast(today, paidThrough) + 1;

/** The whole days at `monthlyPrice` that the rest of an active membership would buy. */
const daysWorth = (active: Term, monthlyPrice: number, today: CalendarDate): number =>
  monthlyPrice > 0 ? Math.floor((daysLeft(active, today) * active.monthlyPrice) / monthlyPrice) : 0;

/** Its price becomes the mean over all its days, so that they stay worth what was paid for them. */
function extended(active: Term, days: number, monthlyPrice: number, today: CalendarDate): Term {
  const left = daysLeft(active, today);
  return {
    planId: active.planId,
    paidThrough: addDays(active.paidThrough, days),
    monthlyPrice: Math.round((left * active.monthlyPrice + days * monthlyPrice) / (left + days)),
  };
}

/**
 * More of an active plan extends it. Another plan starts today, and the days left of the old one
 * add as many days of the new one as they are worth.
 */
export function membershipAfterSale(
  current: Term | undefined,
  { id: planId, monthlyPrice }: Pick<Plan, 'id' | 'monthlyPrice'>,
  months: number,
  today: CalendarDate,
): Term {
  const active = current && isActive(current, today) ? current : undefined;
  const isExtension = active?.planId === planId;
  const lastDay = lastDayOf(isExtension ? addDays(active.paidThrough, 1) : today, months);
  const extraDays = active && !isExtension ? daysWorth(active, monthlyPrice, today) : 0;
  if (daysPast(today, lastDay) + extraDays > MAX_YEARS_AHEAD * 366)
    throw Refusal.invalid('months', `would pay for more than ${MAX_YEARS_AHEAD} years ahead`);
  if (isExtension)
    return extended(active, daysPast(active.paidThrough, lastDay), monthlyPrice, today);
  if (active && active.monthlyPrice > 0 && monthlyPrice === 0)
    throw Refusal.invalid(
      'planId',
      `is free, and would end a plan that is paid through ${active.paidThrough}`,
    );
  return { planId, monthlyPrice, paidThrough: addDays(lastDay, extraDays) };
}

/**
 * Of two active memberships the dearer stays, and is extended by what is left of the other.
 * Otherwise the later stays as it is, with its receipt.
 */
export function mergedMembership(
  one: Membership,
  other: Membership,
  today: CalendarDate,
): Term & Pick<Membership, 'receiptId'> {
  if (!isActive(one, today) || !isActive(other, today))
    return other.paidThrough > one.paidThrough ? other : one;
  const [kept, ended] = other.monthlyPrice > one.monthlyPrice ? [other, one] : [one, other];
  const joined =
    kept.planId === ended.planId
      ? extended(kept, daysLeft(ended, today), ended.monthlyPrice, today)
      : extended(kept, daysWorth(ended, kept.monthlyPrice, today), kept.monthlyPrice, today);
  return { ...joined, receiptId: null };
}
