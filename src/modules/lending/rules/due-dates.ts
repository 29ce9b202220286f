import { addDays, type CalendarDate } from '../../../platform/time/calendar.js';
import { nextOpenDay, type ClosedDays } from '../../policy/rules/closed-days.js';

/** The last day of a loan, or of the wait for a hold to be collected, that starts on `day`. */
export const lastDayAfter = (
  day: CalendarDate,
  days: number,
  closedDays: ClosedDays,
): CalendarDate => nextOpenDay(addDays(day, days), closedDays);
