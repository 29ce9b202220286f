import { DateTime, IANAZone, type Zone } from 'luxon';

export const MINUTE_MS = 60_000;
export const DAY_MS = 86_400_000;
const MAX_DAYS_KEPT = 50_000;

/**
 * Asking Intl for an offset costs more than the rest of importing or listing a row. On all but
 * two days of a year the offset is the same at both ends of the day, so it is asked once a day.
 */
export class CachingZone extends IANAZone {
  private readonly offsets = new Map<number, number>();

  override offset(time: number): number {
    const day = Math.floor(time / DAY_MS);
    const offset = this.atStartOf(day);
    return offset === this.atStartOf(day + 1) ? offset : super.offset(time);
  }

  private atStartOf(day: number): number {
    let offset = this.offsets.get(day);
    if (offset === undefined) {
      if (this.offsets.size >= MAX_DAYS_KEPT) this.offsets.clear();
      this.offsets.set(day, (offset = super.offset(day * DAY_MS)));
    }
    return offset;
  }
}

/** The instant at which clocks in `zone` show `wallTime`, a time counted as if it were UTC. */
export function whenClocksShow(wallTime: number, zone: Zone): Date {
  const offset = zone.offset(wallTime - DAY_MS);
  if (offset === zone.offset(wallTime + DAY_MS)) return new Date(wallTime - offset * MINUTE_MS);
  return DateTime.fromMillis(wallTime, { zone: 'utc' })
    .setZone(zone, { keepLocalTime: true })
    .toJSDate();
}
