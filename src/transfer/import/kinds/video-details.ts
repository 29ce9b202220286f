// A video's details: reading them from a row, and keeping its year and its date in agreement.
import type { Session } from '../../../platform/db/session.js';
import { FILE_DETAILS, type FileDetail } from '../../export/video-details.js';
import type { Aliases } from '../columns.js';
import { report } from '../kind.js';
import type { RowReader } from '../row-reader.js';
import { readNames } from './name-lists.js';

export const GUESSED_NAMES: Aliases = {
  release_year: [
    ...['', 'release', 'released', 'production', 'start', 'film', 'movie'].flatMap((prefix) =>
      ['year', 'yr'].flatMap((year) =>
        ['', 'released', 'made', 'ofrelease'].map((suffix) => prefix + year + suffix),
      ),
    ),
    ...['release', 'date_released', 'premiere'],
  ],
  other_titles: ['alternative_titles', 'alternate_titles', 'original_title', 'aka'],
  runtime_minutes: ['runtime', 'runtime_mins', 'running_time', 'minutes', 'duration', 'length'],
  language: ['original_language'],
  directors: ['director', 'directed_by'],
  cast: ['actors', 'starring', 'stars'],
  section: ['shelf'],
};

const BARE_YEAR = /^(18|19|20)\d\d$/;

/** A spreadsheet's column of dates often has only the year of an old film. */
const yearInDateColumn = (row: RowReader): string | undefined =>
  BARE_YEAR.exec(row.exact('release_date') ?? '')?.[0];

/** Details that need more than their type to be read. */
const READERS: Record<string, (row: RowReader) => unknown> = {
  imdb_id: (row) => row.text('imdb_id', 'code'),
  poster_url: (row) => row.text('poster_url', 'code'),
  release_date: (row) => (yearInDateColumn(row) ? undefined : row.date('release_date')),
  release_year(row) {
    const text = row.exact('release_year');
    const year = text?.match(/\b(18|19|20)\d\d\b/)?.[0] ?? text;
    return year ?? yearInDateColumn(row) ?? year;
  },
  runtime_minutes(row) {
    const text = row.exact('runtime_minutes');
    // Some catalogues write 0 for unknown.
    return text === '0' ? null : text && text.replace(/\s*min(ute)?s?\.?$/i, '');
  },
};

function readCell(row: RowReader, { name, column }: FileDetail): unknown {
  const read = READERS[name];
  if (read) return read(row);
  if (column.dataType === 'array') return readNames(row, name);
  if (column.getSQLType() === 'date') return row.date(name);
  return column.dataType === 'number' ? row.exact(name) : row.text(name);
}

export function readDetails(row: RowReader): Record<string, unknown> {
  const details: Record<string, unknown> = {};
  for (const detail of FILE_DETAILS) {
    const { name, schema } = detail;
    details[name] = row.unlessBadGuess(name, () => {
      const cell = readCell(row, detail);
      return cell === undefined ? undefined : row.valid(name, schema, cell);
    });
  }
  // A column such as `Year` may be the year of production, so a date comes before it.
  const { release_date: date } = details;
  if (typeof date === 'string' && (details.release_year == null || row.isGuessed('release_year')))
    details.release_year = Number(date.slice(0, 4));
  return details;
}

/**
 * Gives each row the year of the date that its video will have. A year that disagrees is reported,
 * unless it is the stored one: then only the date was edited.
 */
export async function reconcileYears(tx: Session, givesDate: string): Promise<void> {
  const dated = `select seq, line, s.release_year as given_year, k.release_year as stored_year,
      case when ${givesDate} then s.release_date else k.release_date end as date
    from staged s left join matches m using (seq) left join videos k on k.id = m.id`;
  await report(
    tx,
    'release_year',
    `select seq, line, 'is not the year of the release date, ' || date as cause from (${dated}) as dated
    where given_year <> extract(year from date) and given_year is distinct from stored_year`,
  );
  await tx.script(`update staged set release_year = extract(year from date) from (${dated}) as dated
    where dated.seq = staged.seq and date is not null and given_year is distinct from extract(year from date)`);
}
