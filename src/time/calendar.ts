import { DateTime } from 'luxon';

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
  /** Zone look-ups are slow, and nearly every question is about the same day as the last one. */
  private lastDay = { date: '', start: 0, end: 0 };

  constructor(
    readonly zone: string,
    readonly now: Clock = () => new Date(),
  ) {}

  today(): CalendarDate {
    return this.dateOf(this.now());
  }

  dateOf(instant: Date): CalendarDate {
    const time = instant.getTime();
    if (time < this.lastDay.start || time >= this.lastDay.end) {
      const local = this.local(instant);
      const [start, end] = [local.startOf('day').toMillis(), local.endOf('day').toMillis()];
      this.lastDay = { date: isoDate(local), start, end };
    }
    return this.lastDay.date;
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
