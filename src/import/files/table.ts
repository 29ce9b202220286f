import { OperatorError } from '../../errors.js';
import { fold } from '../columns.js';
import { isBlank, type Cell, type IsKnownColumn, type Row } from './row.js';

/** How far down a header may be. */
export const HEADER_SEARCH_LINES = 50;

/** Of the lines that might be the header, the first that names the most known columns. */
export function pickHeader<Candidate extends { cells: Cell[] }>(
  candidates: Candidate[],
  isKnown: IsKnownColumn,
  advice: string,
): Candidate & { columns: string[] } {
  const names = ({ cells }: Candidate): string[] =>
    cells.map((cell) => (typeof cell === 'string' ? cell.trim() : ''));
  const scores = candidates.map((candidate) => names(candidate).filter(isKnown).length);
  const best = Math.max(...scores);
  const header = candidates[scores.indexOf(best)];
  if (!header || best === 0) {
    throw new OperatorError(
      `No header was found in the first ${HEADER_SEARCH_LINES} lines. The columns need names such as title, name or customer_id. ${advice}`,
    );
  }
  const columns = names(header);
  while (columns.at(-1) === '') columns.pop();
  return { ...header, columns: columns.map((name, place) => name || `column ${place + 1}`) };
}

/** Nothing for a blank line, or for the header repeated where two files were joined. */
export function tableRow(line: number, columns: string[], cells: Cell[]): Row | undefined {
  if (cells.every(isBlank)) return undefined;
  const repeats = (name: string, place: number): boolean => {
    const cell = cells[place];
    return typeof cell === 'string' && fold(cell) === fold(name);
  };
  if (columns.length > 1 && columns.every(repeats)) return undefined;
  if (
    columns.length > 1 &&
    typeof cells[0] === 'string' &&
    /^(sub|grand )?totals?:?$/i.test(cells[0])
  ) {
    return { line, columns, cells, flaw: 'looks like a row of totals; remove it' };
  }

  // A separator too many or too few would move values into the wrong columns.
  const fits = cells.length >= columns.length && cells.slice(columns.length).every(isBlank);
  const flaw = fits
    ? undefined
    : `has ${cells.length} ${cells.length === 1 ? 'value' : 'values'}, but the header has ${columns.length}`;
  return { line, columns, cells, flaw };
}
