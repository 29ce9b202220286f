import { stringify } from 'csv-stringify/sync';
import { policyOf } from '../../modules/policy/service.js';
import type { Session } from '../../platform/db/session.js';
import { escapeFormula } from '../../platform/input/spreadsheet-text.js';
import { AMOUNT_FIELDS, writeAmount } from '../amounts.js';
import { EXPORTS, type KindName } from './records.js';

export type Format = 'csv' | 'json';

type Value = string | number | boolean | Date | string[] | null;

/** The text of an export, a page at a time, from one snapshot. */
export async function* exportRecords(
  session: Session,
  kind: KindName,
  format: Format,
): AsyncGenerator<string> {
  const query = `${EXPORTS[kind]} order by id`;
  const { currency } = await policyOf(session);
  const inMajorUnits = (record: Record<string, Value>): Record<string, Value> => {
    for (const field of AMOUNT_FIELDS) {
      const amount = record[field];
      if (typeof amount === 'number') record[field] = writeAmount(amount, currency);
    }
    return record;
  };
  if (format === 'csv') {
    const { columns } = await session.client.unsafe(query).describe();
    // Without the byte-order mark, Excel reads UTF-8 as the local code page.
    yield `\ufeff${toCsv([columns.map(({ name }) => name)])}`;
    for await (const page of session.pages<Record<string, Value>>(query)) {
      yield toCsv(page.map((record) => Object.values(inMajorUnits(record)).map(toCell)));
    }
    return;
  }
  let opening = '[';
  for await (const page of session.pages<Record<string, Value>>(query)) {
    yield `${opening}\n${page.map((record) => JSON.stringify(inMajorUnits(record))).join(',\n')}`;
    opening = ',';
  }
  yield opening === '[' ? '[]\n' : '\n]\n';
}

// A spreadsheet may split on semicolons or tabs, whatever the file meant.
const toCsv = (rows: string[][]): string =>
  stringify(rows, { record_delimiter: '\r\n', quoted_match: /[;\t\r\n]/ });

function toCell(value: Value): string {
  if (value instanceof Date) return value.toISOString();
  if (!Array.isArray(value)) return escapeFormula(String(value ?? ''));
  const plain = value.every((name) => !/^[[{]|[,;|]/.test(name));
  return escapeFormula(plain ? value.join('|') : JSON.stringify(value));
}
