import {
  addDays,
  daysPast,
  weekdayOf,
  type CalendarDate,
} from '../../../platform/time/calendar.js';
import type { Policy } from './fields.js';

export type ClosedDays = Pick<Policy, 'closedWeekdays' | 'closedDates'>;

export const ALWAYS_OPEN: ClosedDays = { closedWeekdays: [], closedDates: [] };

/** The day itself, if the shop is open on it. */
export function nextOpenDay(
  day: CalendarDate,
  { closedWeekdays, closedDates }: ClosedDays,
): CalendarDate {
  while (closedWeekdays.includes(weekdayOf(day)) || closedDates.includes(day))
    day = addDays(day, 1);
  return day;
}

/** The open days after `deadline`, up to and including `day`. */
export function openDaysPast(
  deadline: CalendarDate,
  day: CalendarDate,
  { closedWeekdays, closedDates }: ClosedDays,
): number {
  const days = daysPast(deadline, day);
  const isWorkday = (date: CalendarDate): boolean => !closedWeekdays.includes(weekdayOf(date));
  const inWholeWeeks = Math.floor(days / 7) * (7 - closedWeekdays.length);
  const inLastWeek = Array.from({ length: days % 7 }, (_, i) => addDays(day, -i)).filter(isWorkday);
  const holidays = closedDates.filter((date) => date > deadline && date <= day && isWorkday(date));
  return inWholeWeeks + inLastWeek.length - holidays.length;
}
