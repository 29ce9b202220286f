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
function lastDayOf(firstDay: CalendarDate, months: number): CalendarDate {
  const first = DateTime.fromISO(firstDay, { zone: 'utc' });
  const later = first.plus({ months });
  return (later.day === first.day ? later.minus({ days: 1 }) : later).toISODate() ?? firstDay;
}

/**
 * More of an active plan extends it. Another plan starts today, and the days left of the old one
 * add as many days of the new one as they are worth.
 */
export function paidThroughAfterSale(
  current: Term | undefined,
  plan: Pick<Plan, 'id' | 'monthlyPrice'>,
  months: number,
  today: CalendarDate,
): CalendarDate {
  const active = current && isActive(current, today) ? current : undefined;
  const extended = active?.planId === plan.id ? active : undefined;
  const lastDay = lastDayOf(extended ? addDays(extended.paidThrough, 1) : today, months);
  const extraDays = active && !extended ? daysWorth(active, plan.monthlyPrice, today) : 0;
  if (daysPast(today, lastDay) + extraDays > MAX_YEARS_AHEAD * 366)
    throw Refusal.invalid('months', `would pay for more than ${MAX_YEARS_AHEAD} years ahead`);
  return addDays(lastDay, extraDays);
}

type Term = Pick<Membership, 'planId' | 'paidThrough' | 'monthlyPrice'>;

/** Of two active memberships the dearer stays, and is extended by what is left of the other. */
export function mergedMembership(one: Term, other: Term, today: CalendarDate): Term {
  if (!isActive(one, today) || !isActive(other, today))
    return other.paidThrough > one.paidThrough ? other : one;
  const [kept, ended] = other.monthlyPrice > one.monthlyPrice ? [other, one] : [one, other];
  const extraDays =
    kept.planId === ended.planId
      ? daysLeft(ended, today)
      : daysWorth(ended, kept.monthlyPrice, today);
  return { ...kept, paidThrough: addDays(kept.paidThrough, extraDays) };
}

const daysLeft = ({ paidThrough }: Term, today: CalendarDate): number =>
  daysPast(today, paidThrough) + 1;

/** The whole days at `monthlyPrice` that the rest of an active membership would buy. */
const daysWorth = (active: Term, monthlyPrice: number, today: CalendarDate): number =>
  monthlyPrice > 0 ? Math.floor((daysLeft(active, today) * active.monthlyPrice) / monthlyPrice) : 0;
