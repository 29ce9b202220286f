// Cells that hold several names: genres, people and titles.
import JSON5 from 'json5';
import { parse as parsePostgresArray } from 'postgres-array';
import { z } from 'zod';
import { valueOf } from '../cell-text.js';
import type { RowReader } from '../row-reader.js';

/** What MovieLens writes for none. */
const NO_GENRES = '(no genres listed)';

/** TMDB lists each name as an object, such as `{ "id": 28, "name": "Action" }`. */
const nameList = z.array(
  z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)]),
);

const withoutBrackets = (text: string): string => /^\[(.*)\]$/s.exec(text)?.[1] ?? text;

function split(field: string, text: string): string[] {
  // A title can have commas and brackets of its own.
  if (field === 'other_titles') return text.split('|');
  if (field === 'genres') return withoutBrackets(text).split(/[,;|]/);
  // A comma may be part of a name, as in `Sample, Ada; Demo, Bram` and `Ivo Example, Jr.`
  return withoutBrackets(text).split(/[;|]/.test(text) ? /[;|]/ : /,(?!\s*[JS]r\b)/);
}

export function readNames(row: RowReader, field: string): string[] | null | undefined {
  const given = row.listOfObjects(field) ?? row.textOrList(field);
  if (given == null) return given;
  try {
    const names = typeof given === 'string' ? parseList(field, given, row.isFromExport) : given;
    return row.isFromExport ? names : names.filter(isName);
  } catch {
    return row.refuse(field, 'must be names separated by commas, or a JSON list');
  }
}

function parseList(field: string, text: string, isFromExport: boolean): string[] {
  // JSON5 also reads Python's lists, with their single quotes.
  if (/^\[\s*["'{[\]\d]/.test(text)) return nameList.parse(JSON5.parse(text));
  if (text.startsWith('{') && !isFromExport)
    return nameList.parse(parsePostgresArray(text).filter(Boolean));
  return split(field, text).filter((name) => name.trim() !== '');
}

const isName = (name: string): boolean =>
  name.trim().toLowerCase() !== NO_GENRES && valueOf(name.trim(), 'text') !== null;
