import type { z } from 'zod';
import { BLANK } from '../input/fields.js';
import { isUuid, toId } from '../input/ids.js';
import type { Calendar, CalendarDate } from '../time/calendar.js';
import { readDate, readInstant, type DateOrder, type Unread } from '../time/spellings.js';
import type { Places } from './columns.js';
import type { DateOrders } from './date-orders.js';
import { isBlank, type Cell } from './files/row.js';

/** Leaves numbers for the records that come after. */
const MAX_IMPORTED_ID = 2_000_000_000;

/** From 2001 to 2033. Fewer digits could be a date and time run together. */
const EPOCH_MILLISECONDS = /^1\d{12}$/;

export interface Identifier {
  id?: number;
  uuid?: string;
  imdbId?: string;
}

/**
 * Reads one row's fields, and collects the first problem of each. A field is undefined where the
 * row has no such column, and null where it is blank.
 */
export class RowReader {
  readonly problems = new Map<string, string>();

  constructor(
    private readonly cells: Cell[],
    private readonly places: Places,
    private readonly orders: DateOrders,
    readonly calendar: Calendar,
  ) {}

  refuse(field: string, reason: string): undefined {
    if (!this.problems.has(field)) this.problems.set(field, reason);
  }

  require(field: string): void {
    if (this.text(field) == null) this.refuse(field, BLANK);
  }

  textOrList(field: string): string | string[] | null | undefined {
    const cell = this.cells[this.places.get(field) ?? -1];
    if (cell == null) return cell;
    if (typeof cell === 'string') return isBlank(cell) ? null : cell.trim();
    if (Array.isArray(cell)) return cell;
    return 'shown' in cell ? cell.shown : this.refuse(field, cell.reason);
  }

  /** For a number or a date, where a workbook's format is beside the point. */
  exact(field: string): string | null | undefined {
    const cell = this.cells[this.places.get(field) ?? -1];
    return typeof cell === 'object' && cell !== null && 'exact' in cell
      ? cell.exact
      : this.text(field);
  }

  text(field: string): string | null | undefined {
    const cell = this.textOrList(field);
    return Array.isArray(cell) ? this.refuse(field, 'must be one value, not a list') : cell;
  }

  /** Applies the same schema as the APIs do. */
  valid<Value>(
    field: string,
    schema: z.ZodType<Value>,
    value: unknown = this.text(field),
  ): Value | undefined {
    const result = schema.safeParse(value);
    return result.success ? result.data : this.refuse(field, result.error.issues[0]?.message ?? '');
  }

  date(field: string): CalendarDate | null | undefined {
    return this.spelled(field, readDate);
  }

  pastInstant(field: string): Date | null | undefined {
    const instant = this.spelled(field, (text, order) =>
      EPOCH_MILLISECONDS.test(text)
        ? new Date(Number(text))
        : readInstant(text, order, this.calendar.zone),
    );
    return instant && instant > this.calendar.now()
      ? this.refuse(field, 'is in the future')
      : instant;
  }

  /** An integer, a UUID or, where `accepts` has it, an IMDb id. */
  identifier(field: string, accepts: (keyof Identifier)[]): Identifier {
    const text = this.exact(field);
    if (text == null) return {};
    const id = toId(text.replace(/\.0+$/, ''));
    if (accepts.includes('id') && id > 0 && id <= MAX_IMPORTED_ID) return { id };
    if (accepts.includes('imdbId') && /^tt\d{7,30}$/.test(text)) return { imdbId: text };
    if (accepts.includes('uuid') && isUuid(text)) return { uuid: text.toLowerCase() };
    const names = {
      id: `a whole number from 1 to ${MAX_IMPORTED_ID}`,
      uuid: 'a UUID',
      imdbId: 'an IMDb id',
    };
    this.refuse(field, `must be ${accepts.map((kind) => names[kind]).join(' or ')}`);
    return {};
  }

  /** For a value that can come from its own column or from `id`. */
  agreed<Value>(field: string, own: Value, fromId: Value): Value {
    if (own != null && fromId != null && own !== fromId) this.refuse(field, 'disagrees with id');
    return fromId ?? own;
  }

  private spelled<Value extends string | Date>(
    field: string,
    read: (text: string, order: DateOrder | undefined) => Value | Unread,
  ): Value | null | undefined {
    const text = this.exact(field);
    if (text == null) return text;
    const order = this.orders.orderFor(field, text);
    const value = typeof order === 'object' ? order : read(text, order);
    return typeof value === 'object' && 'reason' in value
      ? this.refuse(field, value.reason)
      : value;
  }
}
