import { orderShownBy, type DateOrder, type Unread } from '../time/spellings.js';
import type { ColumnMatcher } from './columns.js';
import type { Row, Source } from './files/row.js';

/** For one column, the first line that can be read only in each order. */
type Evidence = Partial<Record<DateOrder, number>>;

const NAMES = { mdy: 'month first', dmy: 'day first' };

/** Infers from a whole column whether day or month comes first. */
export class DateOrders {
  private evidence: Map<string, Evidence> | undefined;

  constructor(
    private readonly source: Source,
    private readonly matcher: ColumnMatcher,
    private readonly dateFields: string[],
    private readonly setting: DateOrder | undefined,
  ) {}

  /** Call before reading `rows`. The survey takes another pass, so it waits until a row needs it. */
  async prepareFor(rows: Row[]): Promise<void> {
    if (this.evidence || rows.every((row) => this.shownIn(row).length === 0)) return;
    const evidence = new Map(this.dateFields.map((field): [string, Evidence] => [field, {}]));
    for await (const batch of this.source.batches()) {
      for (const row of batch) {
        for (const [field, order] of this.shownIn(row)) {
          const ofField = evidence.get(field);
          if (ofField && order !== 'either') ofField[order] ??= row.line;
        }
      }
    }
    this.evidence = evidence;
  }

  orderFor(field: string, written: string): DateOrder | Unread | undefined {
    const { mdy, dmy } = this.evidence?.get(field) ?? {};
    if (mdy !== undefined && dmy !== undefined) {
      return (
        orderShownBy(written) && {
          reason: `mixes month first (line ${mdy}) with day first (line ${dmy})`,
        }
      );
    }
    if (mdy !== undefined || dmy !== undefined) return mdy === undefined ? 'dmy' : 'mdy';

    // One row must not be read in two orders.
    const opposite = this.setting === 'mdy' ? 'dmy' : 'mdy';
    const { setting } = this;
    const doubt = [...(this.evidence ?? [])].find(([, shown]) => shown[opposite] !== undefined);
    if (!setting || !doubt || orderShownBy(written) !== 'either') return setting;
    return {
      reason: `would be read by DATE_ORDER as ${NAMES[setting]}, but ${doubt[0]} is ${NAMES[opposite]}`,
    };
  }

  /** For the summary, since one odd row can decide a whole column. */
  inferred(): string[] {
    return [...(this.evidence ?? [])].flatMap(([field, shown]) =>
      Object.entries(shown).map(
        ([order, line]) => `${field} is ${NAMES[order as DateOrder]}, going by line ${line}`,
      ),
    );
  }

  private shownIn({ columns, cells }: Row): [string, DateOrder | 'either'][] {
    const places = this.matcher.placesIn(columns);
    return this.dateFields.flatMap((field): [string, DateOrder | 'either'][] => {
      const cell = cells[places.get(field) ?? -1];
      const order = typeof cell === 'string' ? orderShownBy(cell) : undefined;
      return order ? [[field, order]] : [];
    });
  }
}
