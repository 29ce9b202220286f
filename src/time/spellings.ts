import { DateTime } from 'luxon';
import type { CalendarDate } from './calendar.js';

export type DateOrder = 'mdy' | 'dmy';

export type DateReading = { date: CalendarDate } | { reason: string };

const NO_DATE = { reason: 'is not a date that exists (YYYY-MM-DD)' };

/**
 * Reads an ISO date or date-time, RFC 2822, or a numeric date with the year last. A date-time
 * gives the day as written, whatever its zone.
 */
export function readDate(written: string, order: DateOrder | undefined): DateReading {
  const text = written.trim();
  const numeric = /^(\d{1,2})([-/.])(\d{1,2})\2(\d{4})$/.exec(text);
  if (numeric)
    return readNumeric(Number(numeric[1]), Number(numeric[3]), Number(numeric[4]), order);

  const moment = /^\d{4}-\d\d-\d\d/.test(text)
    ? DateTime.fromISO(text.replace(' ', 'T'), { zone: 'utc', setZone: true })
    : DateTime.fromRFC2822(text, { setZone: true });
  return moment.isValid ? { date: moment.toISODate() } : NO_DATE;
}

function readNumeric(first: number, second: number, year: number, order?: DateOrder): DateReading {
  const mdy = DateTime.utc(year, first, second).toISODate();
  const dmy = DateTime.utc(year, second, first).toISODate();
  if (mdy !== null && dmy !== null && mdy !== dmy) {
    return order
      ? { date: { mdy, dmy }[order] }
      : { reason: `could be ${mdy} or ${dmy}; write YYYY-MM-DD, or set DATE_ORDER to mdy or dmy` };
  }
  const date = mdy ?? dmy;
  return date === null ? NO_DATE : { date };
}
