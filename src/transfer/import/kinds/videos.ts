import { nextId } from '../../../platform/db/sequences.js';
import { setGenres } from '../../../modules/catalog/queries/genres.js';
import { newVideo } from '../../../modules/catalog/rules/videos.js';
import { FILE_DETAILS, TRAILING_DETAILS, columnNames } from '../../export/video-details.js';
import { idNames } from '../columns.js';
import { CHANGED, IS_NEW, assignChanged, gives, report, type Kind } from '../kind.js';
import { keyOf, matchByIdentity } from './identity.js';
import { readNames } from './name-lists.js';
import { dropStaleCounts, readCounts, restock } from './video-counts.js';
import { GUESSED_NAMES, readDetails, reconcileYears } from './video-details.js';

const { shape } = newVideo;
const STORED = ['title', 'deleted_at', ...FILE_DETAILS.map(({ name }) => name)];

/** A list that the file leaves out is empty, not null. */
const STORED_VALUES = STORED.map((name) =>
  FILE_DETAILS.some((detail) => detail.name === name && detail.column.dataType === 'array')
    ? `coalesce("${name}", '{}')`
    : `"${name}"`,
);

const genreSet = (names: string): string =>
  `array(select distinct fold_case(name) from unnest(${names}) as name order by 1)`;

export const videos: Kind = {
  name: 'videos',
  tables: ['videos', 'copies', 'genres', 'video_genres'],
  aliases: {
    id: ['video_id', 'movie_id', 'film_id'],
    uuid: [],
    title: [],
    ...Object.fromEntries(FILE_DETAILS.map(({ name }) => [name, []])),
    overview: ['description'],
    release_date: ['released'],
    imdb_id: ['imdb'],
    poster_url: ['imgUrl', 'poster'],
    genres: ['genre', 'category', 'categories'],
    total_inventory: ['totalAvailable', 'inventory', 'copies'],
    available_inventory: ['copiesAvailable', 'available'],
    created_at: ['_meta.createdAt'],
    deleted_at: [],
    exported_total: [],
    exported_available: [],
  },
  fallbackAliases: {
    ...GUESSED_NAMES,
    id: idNames('video', 'movie', 'film', 'title', 'dvd', 'tape', 'item'),
  },
  exportColumns: ['uuid', 'total_inventory', 'available_inventory'],
  required: [['title'], ['total_inventory']],
  dateFields: ['release_date', 'created_at', 'deleted_at'],
  columns: {
    id: 'integer',
    uuid: 'uuid',
    title: 'text',
    ...Object.fromEntries(FILE_DETAILS.map(({ name, column }) => [name, column.getSQLType()])),
    genres: 'text[]',
    total_inventory: 'integer',
    available_inventory: 'integer',
    created_at: 'timestamptz',
    deleted_at: 'timestamptz',
    from_export: 'boolean',
    exported_total: 'integer',
    exported_available: 'integer',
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
    const details = readDetails(row);
    const counts = readCounts(row);
    return {
      id,
      uuid: row.ownOrFromId('uuid', row.identifier('uuid', ['uuid']).uuid, uuid),
      title,
      ...details,
      imdb_id: row.ownOrFromId<unknown>('imdb_id', details.imdb_id, imdbId),
      genres: row.valid('genres', shape.genres, readNames(row, 'genres')),
      ...counts,
      created_at: row.pastInstant('created_at') ?? undefined,
      deleted_at: row.pastInstant('deleted_at'),
      unused_hash: row.unusedHash(TRAILING_DETAILS),
    };
  },

  match(tx) {
    const hasNoDates = `imdb_id is null and not ${gives(videos, 'release_date')}`;
    const hasOnlyYear = 'release_date is null and release_year is not null';
    const titleWith = (it: string, ...values: string[]): string =>
      keyOf(`fold_case(${it}.title)`, ...values);
    return matchByIdentity(tx, videos, [
      { applies: 'imdb_id is not null', of: (it) => `${it}.imdb_id`, isUnique: true },
      {
        applies: `imdb_id is null and ${hasOnlyYear}`,
        of: (it) => titleWith(it, `${it}.release_year::text`),
      },
      // A year may be added to a video that has none, but a remake must not match the original.
      {
        applies: `imdb_id is null and ${hasOnlyYear}`,
        of: (it) => titleWith(it, it === 's' ? 'null' : 'k.release_year::text'),
      },
      {
        applies: `imdb_id is null and not (${hasOnlyYear})`,
        of: (it) => titleWith(it, `${it}.release_date::text`),
      },
      // A stock count often has no dates at all.
      { applies: `${hasNoDates} and release_year is null`, of: (it) => `fold_case(${it}.title)` },
    ]);
  },

  async dropStaleValues(tx) {
    await reconcileYears(tx, gives(videos, 'release_date'));
    return dropStaleCounts(tx);
  },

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
    await tx.script(
      `update videos set ${assignChanged('videos', [...STORED, 'created_at'])}, updated_at = $1
      from ${CHANGED} where videos.id = c.id`,
      [store.calendar.now()],
    );
    await restock(store);

    await tx.script(`create temporary table added on commit drop as
      select coalesce(id, ${nextId('videos')})::integer as video_id, * from staged s where ${IS_NEW} order by seq`);
    await tx.script(
      `insert into videos (id, uuid, created_at, updated_at, ${columnNames(STORED)})
      select video_id, coalesce(uuid, gen_random_uuid()), coalesce(created_at, $1), $1, ${STORED_VALUES.join()} from added`,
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
