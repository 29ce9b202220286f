import { z } from 'zod';
import { Refusal } from '../errors.js';
import { calendarDate } from '../input/fields.js';

const KEY_TYPES = {
  integer: z.int32(),
  text: z.string().refine((value) => !value.includes('\0')),
  date: calendarDate.or(z.literal('infinity')),
  timestamptz: z.iso.datetime().refine((value) => value >= '1000'),
};
export type KeyType = keyof typeof KEY_TYPES;

const cursorContent = z.tuple([z.string(), z.union([z.string(), z.number()]), z.int32()]);

/** A place in one order of one list: the sort key of a row, and its id to break ties. */
export interface Position {
  key: string | number;
  id: number;
}

export function encodeCursor(order: string, { key, id }: Position): string {
  return Buffer.from(JSON.stringify([order, key, id])).toString('base64url');
}

export function decodeCursor(
  order: string,
  type: KeyType,
  cursor: string,
  field: string,
): Position {
  try {
    const content: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    const [itsOrder, key, id] = cursorContent.parse(content);
    if (itsOrder === order) return { key: KEY_TYPES[type].parse(key), id };
  } catch {
    // Refused below, like a cursor from another list.
  }
  throw Refusal.of('INVALID_INPUT', `${field} is not a cursor from this list in this sort.`, field);
}
