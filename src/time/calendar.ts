import { DateTime, type Zone } from 'luxon';
import { CachingZone } from './zone.js';

export type Clock = () => Date;

/** A day with no time or zone, as `YYYY-MM-DD`. Such strings compare in calendar order. */
export type CalendarDate = string;

const utcDay = (date: CalendarDate): DateTime => DateTime.fromISO(date, { zone: 'utc' });

function isoDate(moment: DateTime): CalendarDate {
  const date = moment.toISODate();
  if (date === null) throw new RangeError(`Not a date: ${moment.invalidReason}`);
  return date;
}

export function addDays(date: CalendarDate, days: number): CalendarDate {
  return isoDate(utcDay(date).plus({ days }));
}

/** Whole days by which `date` is later than `deadline`; 0 if it is not. */
export function daysPast(deadline: CalendarDate, date: CalendarDate): number {
  return date > deadline ? utcDay(date).diff(utcDay(deadline)).as('days') : 0;
}

/** The store's clock and its local days. */
export class Calendar {
  readonly zone: Zone;

  constructor(
    zoneName: string,
    readonly now: Clock = () => new Date(),
  ) {
    this.zone = new CachingZone(zoneName);
  }

  today(): CalendarDate {
    return this.dateOf(this.now());
  }

  dateOf(instant: Date): CalendarDate {
    return isoDate(this.local(instant));
  }

  startOf(date: CalendarDate): Date {
    return DateTime.fromISO(date, { zone: this.zone }).toJSDate();
  }

  rfc2822(instant: Date): string {
    return this.local(instant).toRFC2822() ?? instant.toUTCString();
  }

  private local(instant: Date): DateTime {
    return DateTime.fromJSDate(instant, { zone: this.zone });
  }
}
