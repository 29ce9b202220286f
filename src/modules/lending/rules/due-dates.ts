import type { Policy } from '../../policy/rules/fields.js';
import { addDays, type CalendarDate } from '../../../platform/time/calendar.js';

/** The last day of a loan period that starts on `day`. */
export const dueDateFrom = (
  day: CalendarDate,
  { loanDays }: Pick<Policy, 'loanDays'>,
): CalendarDate => addDays(day, loanDays);

/** The last day to collect a hold that becomes ready on `day`. */
export const collectByFrom = (
  day: CalendarDate,
  { holdDays }: Pick<Policy, 'holdDays'>,
): CalendarDate => addDays(day, holdDays);
