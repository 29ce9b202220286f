import { LRUCache } from 'lru-cache';
import { IANAZone } from 'luxon';

const DAY_MS = 86_400_000;

/**
 * Asking Intl for an offset costs more than the rest of importing or listing a row. On all but
 * two days of a year the offset is the same at both ends of the day, so it is asked once a day.
 */
export class CachingZone extends IANAZone {
  private readonly atStartOfDay = new LRUCache<number, number>({
    max: 20_000,
    memoMethod: (day) => super.offset(day * DAY_MS),
  });

  override offset(time: number): number {
    const day = Math.floor(time / DAY_MS);
    const offset = this.atStartOfDay.memo(day);
    return offset === this.atStartOfDay.memo(day + 1) ? offset : super.offset(time);
  }
}
