import type { Session } from '../../platform/db/session.js';
import { AMOUNT_FIELDS, writeAmount } from '../amounts.js';
import { columnNames } from '../export/video-details.js';
import { comparedFields } from './changes.js';
import type { Kind } from './kind.js';

const PREVIEW_ROWS = 3;
const MAX_CHARACTERS = 60;

type Value = string | number | boolean | Date | string[] | null;

/** The first records, each as a line of the values that it would be stored with. */
export async function preview(tx: Session, kind: Kind, currency: string): Promise<string[]> {
  const rows = await tx.script<Record<string, Value>>(
    `select line, ${columnNames(await comparedFields(tx, kind))} from staged order by seq limit ${PREVIEW_ROWS}`,
  );
  const show = (field: string, value: Value): string => {
    if (typeof value === 'number' && AMOUNT_FIELDS.has(field)) return writeAmount(value, currency);
    const characters = [...JSON.stringify(value)];
    return characters.slice(0, MAX_CHARACTERS).join('') + (characters[MAX_CHARACTERS] ? '…' : '');
  };
  return rows.map(({ line, ...record }) => {
    const values = Object.entries(record)
      .filter(([, value]) => String(value ?? '') !== '')
      .map(([field, value]) => `${field} ${show(field, value)}`);
    return `line ${String(line)}: ${values.join(', ')}`;
  });
}
