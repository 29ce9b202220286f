import { readFile } from 'node:fs/promises';
import { SSF, read, type CellObject, type Range, type WorkBook } from '@e965/xlsx';
import { unzipSync } from 'fflate';
import { DateTime } from 'luxon';
import { OperatorError, messageOf } from '../../../platform/errors.js';
import { LIMITS, checkFieldLength, type Cell, type IsKnownColumn, type Source } from './row.js';
import { HEADER_SEARCH_LINES, pickHeader, tableRow } from './table.js';
import { repairWorkbook } from './workbook-repairs.js';

const BATCH_LINES = 1000;

/** The library ships no types for its number formats. */
const formats = SSF as {
  is_date(format: string): boolean;
  parse_date_code(
    serial: number,
    options: { date1904?: boolean },
  ): Record<'y' | 'm' | 'd' | 'H' | 'M' | 'S', number> | null;
};

export async function workbookSource(
  path: string,
  size: number,
  wantedSheet: string | undefined,
  isKnown: IsKnownColumn,
): Promise<Source> {
  const book = await readWorkbook(path, size);
  const name =
    wantedSheet ?? book.SheetNames.find((_, i) => !book.Workbook?.Sheets?.[i]?.Hidden) ?? '';
  if (!book.SheetNames.includes(name)) {
    throw new OperatorError(
      `There is no sheet ${name}. The sheets are: ${book.SheetNames.join(', ')}.`,
    );
  }
  const grid = book.Sheets[name]?.['!data'] ?? [];
  const date1904 = book.Workbook?.WBProps?.date1904;
  const cellsAt = (line: number, width = 0): Cell[] => {
    const row = grid[line - 1] ?? [];
    return Array.from({ length: Math.max(width, row.length) }, (_, i) =>
      toCell(row[i], line, date1904),
    );
  };
  const top = Array.from({ length: HEADER_SEARCH_LINES }, (_, i) => ({
    line: i + 1,
    cells: cellsAt(i + 1),
  }));
  const { columns, line: headerLine } = pickHeader(
    top,
    isKnown,
    `--sheet picks one of: ${book.SheetNames.join(', ')}.`,
  );

  fillMergedCells(grid, book.Sheets[name]?.['!merges'] ?? [], headerLine);

  const others = book.SheetNames.filter((other) => other !== name && book.Sheets[other]?.['!ref']);
  const unread = others.length > 0 ? `; not read without --sheet: ${others.join(', ')}` : '';

  return {
    description: `sheet ${name}, with the header on line ${headerLine}${unread}`,
    header: columns,
    *batches(progress) {
      for (let first = headerLine + 1; first <= grid.length; first += BATCH_LINES) {
        const lines = Array.from({ length: BATCH_LINES }, (_, i) => first + i);
        yield lines.flatMap(
          (line) => tableRow(line, columns, cellsAt(line, columns.length), isKnown) ?? [],
        );
        progress?.(Math.min(1, (first + BATCH_LINES) / grid.length));
      }
    },
  };
}

/** A cell merged down a column gives its value to each of its rows that has other values. */
function fillMergedCells(
  grid: (CellObject[] | undefined)[],
  merges: Range[],
  headerLine: number,
): void {
  for (const { s: first, e: last } of merges) {
    const cell = grid[first.r]?.[first.c];
    if (!cell || first.r < headerLine) continue;
    for (const row of grid.slice(first.r + 1, last.r + 1)) {
      if (row?.some(({ v }) => v != null && v !== '')) row[first.c] = cell;
    }
  }
}

async function readWorkbook(path: string, size: number): Promise<WorkBook> {
  const tooLarge = new OperatorError(
    `The workbook unpacks to more than the limit of ${LIMITS.workbookBytes} bytes. Save it as CSV.`,
  );
  if (size > LIMITS.workbookBytes) throw tooLarge;
  const bytes = await readFile(path);
  try {
    let unpacked = 0;
    unzipSync(bytes, {
      filter: ({ originalSize }) => {
        unpacked += originalSize;
        return false;
      },
    });
    if (unpacked <= LIMITS.workbookBytes) {
      return read(repairWorkbook(bytes), {
        dense: true,
        cellNF: true,
        cellHTML: false,
        sheetStubs: true,
      });
    }
  } catch (error) {
    throw new OperatorError(`The file is not a readable .xlsx workbook (${messageOf(error)}).`);
  }
  throw tooLarge;
}

function toCell(cell: CellObject | undefined, line: number, date1904?: boolean): Cell {
  // #N/A marks a blank, as it does in CSV.
  if (cell?.t === 'e' && cell.w === '#N/A') return cell.w;
  if (cell?.t === 'e') return { reason: `holds the spreadsheet error ${cell.w}` };
  if (cell?.t === 'z' && cell.f) return { reason: 'is a formula with no saved result' };
  if (cell?.v == null || cell.t === 'z') return null;
  if (typeof cell.v !== 'number') {
    checkFieldLength(String(cell.v), line);
    return String(cell.v);
  }
  const format = String(cell.z ?? 'General');
  const exact = formats.is_date(format) ? dateText(cell.v, date1904) : undefined;
  const number = String(cell.v);
  // The General format rounds a long number, such as a phone number.
  const shown = format === 'General' || format.includes('E+') ? number : cell.w?.trim() || number;
  return { shown, exact: exact ?? number };
}

function dateText(serial: number, date1904?: boolean): string | undefined {
  const parts = serial >= 1 ? formats.parse_date_code(serial, { date1904 }) : null;
  const moment = parts && DateTime.utc(parts.y, parts.m, parts.d, parts.H, parts.M, parts.S);
  if (!moment?.isValid) return undefined;
  return moment.toFormat(Number.isInteger(serial) ? 'yyyy-MM-dd' : 'yyyy-MM-dd HH:mm:ss');
}
