import JSON5 from 'json5';
import { parse as parsePostgresArray } from 'postgres-array';
import { z } from 'zod';
import { valueOf } from '../cell-text.js';
import type { RowReader } from '../row-reader.js';

/** What MovieLens writes for none. */
const NO_GENRES = '(no genres listed)';

/** TMDB lists each genre as an object, such as `{ "id": 28, "name": "Action" }`. */
const genreList = z.array(
  z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)]),
);

export function genreNames(row: RowReader): string[] | null | undefined {
  const given = row.listOfObjects('genres') ?? row.textOrList('genres');
  if (given == null) return given;
  try {
    const names = typeof given === 'string' ? parseList(given, row.isFromExport) : given;
    return row.isFromExport ? names : names.filter(isGenre);
  } catch {
    return row.refuse('genres', 'must be names separated by commas, or a JSON list');
  }
}

function parseList(text: string, isFromExport: boolean): string[] {
  // JSON5 also reads Python's lists, with their single quotes.
  if (/^\[\s*["'{[\]\d]/.test(text)) return genreList.parse(JSON5.parse(text));
  if (text.startsWith('{') && !isFromExport)
    return genreList.parse(parsePostgresArray(text).filter(Boolean));
  const names = /^\[(.*)\]$/s.exec(text)?.[1] ?? text;
  return names.split(/[,;|]/).filter((name) => name.trim() !== '');
}

const isGenre = (name: string): boolean =>
  name.trim().toLowerCase() !== NO_GENRES && valueOf(name.trim(), 'text') !== null;
