import { setImmediate } from 'node:timers/promises';
import type { Session } from '../db/session.js';
import type { Calendar } from '../time/calendar.js';
import type { DateOrder } from '../time/spellings.js';
import type { ColumnMatcher } from './columns.js';
import { DateOrders } from './date-orders.js';
import type { Source } from './files/row.js';
import type { Kind } from './kind.js';
import { RowReader } from './row-reader.js';

const BATCH_ROWS = 2000;

export interface Reading {
  kind: Kind;
  source: Source;
  matcher: ColumnMatcher;
  calendar: Calendar;
  dateOrder: DateOrder | undefined;
  progress?: ((fraction: number) => void) | undefined;
}

/** Reads the file into temporary tables, so that memory does not grow with it. Returns its rows. */
export async function stage(tx: Session, reading: Reading): Promise<number> {
  const { kind, source, matcher, calendar, dateOrder, progress } = reading;
  await createTables(tx, kind);
  const staged = new Batches(tx, 'staged');
  const problems = new Batches(tx, 'problems');
  const orders = new DateOrders(source, matcher, kind.dateFields, dateOrder);
  const fields = Object.keys(kind.columns);

  let seq = 0;
  for await (const row of source.rows(progress)) {
    if (orders.neededFor(row)) await orders.survey();
    const place = { seq: ++seq, line: row.line };
    const reader = new RowReader(row.cells, matcher.placesIn(row.columns), orders, calendar);
    const values = row.flaw ? {} : kind.read(reader);
    if (row.flaw) reader.refuse('', row.flaw);

    for (const [field, cause] of reader.problems) await problems.add({ ...place, field, cause });
    if (reader.problems.size > 0) continue;
    const given = fields.reduce(
      (bits, field, i) => (values[field] === undefined ? bits : bits | (1 << i)),
      0,
    );
    await staged.add(Object.assign(values, place, { given }));
  }
  await staged.finish();
  await problems.finish();
  await tx.script('analyze staged');
  return seq;
}

async function createTables(tx: Session, kind: Kind): Promise<void> {
  const columns = Object.entries(kind.columns).map(([name, type]) => `${name} ${type}`);
  const tables = {
    staged: `seq integer, line integer, given integer, ${columns.join(', ')}`,
    matches: 'seq integer, id integer',
    changes: 'seq integer, id integer, fields text[]',
    problems: 'seq integer, line integer, field text, cause text',
  };
  for (const [name, definition] of Object.entries(tables)) {
    await tx.script(`create temporary table ${name} (${definition}) on commit drop`);
  }
}

/** One batch is written while the next is read. */
class Batches {
  private rows: string[] = [];
  private length = 0;
  private writing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly tx: Session,
    private readonly table: string,
  ) {}

  add(row: object): Promise<void> | undefined {
    const json = JSON.stringify(row);
    this.length += json.length;
    return this.rows.push(json) >= BATCH_ROWS || this.length > 2 ** 22 ? this.send() : undefined;
  }

  async finish(): Promise<void> {
    await this.send();
    await this.writing;
  }

  private async send(): Promise<void> {
    await this.writing;
    const insert = `insert into ${this.table} select * from json_populate_recordset(null::${this.table}, $1::text::json)`;
    // Prepared, the batch is sent in one go, as soon as the event loop gets a turn.
    this.writing = this.tx.client.unsafe(insert, [`[${this.rows.join()}]`], { prepare: true });
    // Reported when it is next awaited.
    this.writing.catch(() => undefined);
    await setImmediate();
    this.rows = [];
    this.length = 0;
  }
}
