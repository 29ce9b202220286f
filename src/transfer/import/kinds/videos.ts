import { nextId } from '../../../platform/db/sequences.js';
import { setGenres } from '../../../modules/catalog/queries/genres.js';
import { newVideo } from '../../../modules/catalog/rules/videos.js';
import { idNames } from '../columns.js';
import { CHANGED, IS_NEW, assignChanged, gives, report, type Kind } from '../kind.js';
import type { RowReader } from '../row-reader.js';
import { genreNames } from './genre-names.js';
import { keyOf, matchByIdentity } from './identity.js';
import { dropStaleCounts, readCounts, restock } from './video-counts.js';

const { shape } = newVideo;
const DETAILS = [
  'title',
  'overview',
  'release_date',
  'imdb_id',
  'poster_url',
  'rating',
  'deleted_at',
];

/** Folded names. The year is not stored, but it keeps a remake from matching the original. */
const YEAR_COLUMN =
  /^((release|released|production|start|film|movie)?(year|yr)(released|made|ofrelease)?|release|datereleased|premiere)$/;

const genreSet = (names: string): string =>
  `array(select distinct fold_case(name) from unnest(${names}) as name order by 1)`;

export const videos: Kind = {
  name: 'videos',
  tables: ['videos', 'copies', 'genres', 'video_genres'],
  aliases: {
    id: ['video_id', 'movie_id', 'film_id'],
    uuid: [],
    title: [],
    overview: ['description'],
    release_date: ['released'],
    imdb_id: ['imdb'],
    poster_url: ['imgUrl', 'poster'],
    rating: [],
    genres: ['genre', 'category', 'categories'],
    total_inventory: ['totalAvailable', 'inventory', 'copies'],
    available_inventory: ['copiesAvailable', 'available'],
    created_at: ['_meta.createdAt'],
    deleted_at: [],
    exported_total: [],
    exported_available: [],
  },
  fallbackAliases: { id: idNames('video', 'movie', 'film', 'title', 'dvd', 'tape', 'item') },
  exportColumns: ['uuid', 'total_inventory', 'available_inventory'],
  required: [['title'], ['total_inventory']],
  dateFields: ['release_date', 'created_at', 'deleted_at'],
  columns: {
    id: 'integer',
    uuid: 'uuid',
    title: 'text',
    overview: 'text',
    release_date: 'date',
    imdb_id: 'text',
    poster_url: 'text',
    rating: 'text',
    genres: 'text[]',
    total_inventory: 'integer',
    available_inventory: 'integer',
    created_at: 'timestamptz',
    deleted_at: 'timestamptz',
    from_export: 'boolean',
    exported_total: 'integer',
    exported_available: 'integer',
    year: 'integer',
    unused_hash: 'text',
  },
  differs: {
    genres: `${genreSet('s.genres')} <> ${genreSet('k.genres')}`,
    available_inventory: 's.available_inventory <> k.available_inventory',
  },
  fixed: ['id', 'uuid'],

  read(row) {
    const { id, uuid, imdbId } = row.identifier('id', ['id', 'uuid', 'imdbId']);
    const title = row.validText('title', shape.title, 'name');
    const releaseDate = row.date('release_date');
    const counts = readCounts(row);
    return {
      id,
      uuid: row.ownOrFromId('uuid', row.identifier('uuid', ['uuid']).uuid, uuid),
      title,
      overview: row.validText('overview', shape.overview),
      release_date: releaseDate,
      imdb_id: row.ownOrFromId('imdb_id', row.validText('imdb_id', shape.imdbId, 'code'), imdbId),
      poster_url: row.validText('poster_url', shape.posterUrl, 'code'),
      rating: row.validText('rating', shape.rating),
      genres: row.valid('genres', shape.genres, genreNames(row)),
      ...counts,
      created_at: row.pastInstant('created_at') ?? undefined,
      deleted_at: row.pastInstant('deleted_at'),
      year: yearOf(row),
      unused_hash: row.unusedHash(),
    };
  },

  match(tx) {
    const hasNoDates = `imdb_id is null and not ${gives(videos, 'release_date')}`;
    return matchByIdentity(tx, videos, [
      { applies: 'imdb_id is not null', of: (it) => `${it}.imdb_id`, isUnique: true },
      {
        applies: `${hasNoDates} and year is not null`,
        of: (it) =>
          keyOf(
            `fold_case(${it}.title)`,
            it === 's' ? 's.year::text' : 'extract(year from k.release_date)::integer::text',
          ),
      },
      {
        applies: 'imdb_id is null',
        of: (it) => keyOf(`fold_case(${it}.title)`, `${it}.release_date::text`),
      },
      // A stock count often has no dates at all.
      { applies: `${hasNoDates} and year is null`, of: (it) => `fold_case(${it}.title)` },
    ]);
  },

  dropStaleValues: dropStaleCounts,

  // IMDb ids must be unique in the catalogue as it would be after the import.
  check: (tx) =>
    report(
      tx,
      'imdb_id',
      `with afterwards as (
        select seq, line, 'the video on line ' || line as owner, imdb_id, deleted_at from staged s where ${IS_NEW}
        union all
        select seq, line, 'video ' || k.id,
          case when 'imdb_id' = any(fields) then s.imdb_id else k.imdb_id end,
          case when 'deleted_at' = any(fields) then s.deleted_at else k.deleted_at end
        from videos k left join (${CHANGED}) on c.id = k.id
      )
      select seq, line, 'already belongs to ' || first_owner as cause from (
        select *, row_number() over same as place, first_value(owner) over same as first_owner
        from afterwards where imdb_id is not null and deleted_at is null
        window same as (partition by imdb_id order by seq nulls first)
      ) as numbered where place > 1 and seq not in (select seq from problems)`,
    ),

  async write(store) {
    const tx = store.session;
    // Cleared first, because two videos may be swapping IMDb ids.
    await tx.script(
      "update videos set imdb_id = null where id in (select id from changes where 'imdb_id' = any(fields))",
    );
    await tx.script(`update videos set ${assignChanged('videos', [...DETAILS, 'created_at'])}
      from ${CHANGED} where videos.id = c.id`);
    await restock(store);

    await tx.script(`create temporary table added on commit drop as
      select coalesce(id, ${nextId('videos')})::integer as video_id, * from staged s where ${IS_NEW} order by seq`);
    await tx.script(
      `insert into videos (id, uuid, created_at, ${DETAILS.join()})
      select video_id, coalesce(uuid, gen_random_uuid()), coalesce(created_at, $1), ${DETAILS.join()} from added`,
      [store.calendar.now()],
    );
    await tx.script(`insert into copies (video_id, status)
      select video_id, (case when place > available_inventory then 'UNACCOUNTED' else 'ON_SHELF' end)::copy_status
      from added, generate_series(1, total_inventory) as place order by seq, place`);

    const genres = tx.pages<{ id: number; genres: string[] | null }>(`
      select seq, video_id as id, genres from added where genres <> '{}'
      union all select seq, c.id, genres from ${CHANGED} where 'genres' = any(fields) order by seq`);
    for await (const page of genres) {
      await setGenres(tx, new Map(page.map(({ id, genres }) => [id, genres ?? []])));
    }
  },
};

function yearOf(row: RowReader): number | null {
  const year = row.unusedText(YEAR_COLUMN)?.match(/\b(18|19|20)\d\d\b/)?.[0];
  return year === undefined ? null : Number(year);
}
