import { z } from 'zod';
import { nextId } from '../../db/sequences.js';
import { Refusal } from '../../errors.js';
import type { Store } from '../../store.js';
import { setGenres } from '../../videos/genres.js';
import { newVideo } from '../../videos/input.js';
import { setAvailableInventory, setTotalInventory } from '../../videos/stock.js';
import { CHANGED, IS_NEW, assignChanged, gives, report, type Kind } from '../kind.js';
import type { RowReader } from '../row-reader.js';
import { keyOf, matchByIdentity } from './identity.js';

const { shape } = newVideo;
const availableCount = shape.totalInventory.nullish();
const DETAILS = [
  'title',
  'overview',
  'release_date',
  'imdb_id',
  'poster_url',
  'rating',
  'deleted_at',
];

const genreSet = (names: string): string =>
  `array(select distinct fold_case(name) from unnest(${names}) as name order by 1)`;

export const videos: Kind = {
  name: 'videos',
  tables: ['videos', 'copies', 'genres', 'video_genres'],
  aliases: {
    id: ['video_id', 'movie_id'],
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
  },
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
  },
  differs: { genres: `${genreSet('s.genres')} <> ${genreSet('k.genres')}` },
  fixed: ['id', 'uuid'],

  read(row) {
    const { id, uuid, imdbId } = row.identifier('id', ['id', 'uuid', 'imdbId']);
    const title = row.valid('title', shape.title);
    const releaseDate = row.date('release_date');
    const total = row.valid('total_inventory', shape.totalInventory, row.exact('total_inventory'));
    const available =
      row.valid('available_inventory', availableCount, row.exact('available_inventory')) ??
      undefined;
    if (available !== undefined && total !== undefined && available > total) {
      row.refuse('available_inventory', `is more than the total of ${total}`);
    }
    return {
      id,
      uuid: row.agreed('uuid', row.identifier('uuid', ['uuid']).uuid, uuid),
      title,
      overview: row.valid('overview', shape.overview),
      release_date: releaseDate,
      imdb_id: row.agreed('imdb_id', row.valid('imdb_id', shape.imdbId), imdbId),
      poster_url: row.valid('poster_url', shape.posterUrl),
      rating: row.valid('rating', shape.rating),
      genres: row.valid('genres', shape.genres, genreNames(row)),
      total_inventory: total,
      available_inventory: available,
      created_at: row.pastInstant('created_at') ?? undefined,
      deleted_at: row.pastInstant('deleted_at'),
    };
  },

  match: (tx) =>
    matchByIdentity(tx, videos, [
      { applies: 'imdb_id is not null', of: (it) => `${it}.imdb_id` },
      {
        applies: 'imdb_id is null',
        of: (it) => keyOf(`fold_case(${it}.title)`, `${it}.release_date::text`),
      },
      // A stock count often has no dates at all.
      {
        applies: `imdb_id is null and not ${gives(videos, 'release_date')}`,
        of: (it) => `fold_case(${it}.title)`,
      },
    ]),

  // Judges the catalogue as it would be after the import.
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
    // Freed first, because two videos may be swapping theirs.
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

const listOfNames = z.array(z.string());

/** An export writes a JSON list when a name has a separator in it. */
function genreNames(row: RowReader): string[] | null | undefined {
  const given = row.textOrList('genres');
  if (typeof given !== 'string') return given;
  if (!given.startsWith('[')) return given.split(/[,;|]/).filter((name) => name.trim() !== '');
  try {
    return listOfNames.parse(JSON.parse(given));
  } catch {
    return row.refuse('genres', 'must be names separated by commas, or a JSON list');
  }
}

interface Restock {
  seq: number;
  line: number;
  id: number;
  total: number;
  available: number | null;
}

async function restock({ session: tx, videos }: Store): Promise<void> {
  const restocks = tx.pages<Restock>(`
    select seq, line, c.id, total_inventory as total, available_inventory as available
    from ${CHANGED} where fields && '{total_inventory,available_inventory}'`);
  for await (const page of restocks) {
    for (const { seq, line, id, total, available } of page) {
      let field = 'total_inventory';
      try {
        await setTotalInventory(tx, await videos.reread(tx, id), total);
        field = 'available_inventory';
        if (available !== null)
          await setAvailableInventory(tx, await videos.reread(tx, id), available);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const cause = error.problems[0]?.reason ?? error.message;
        await tx.script('insert into problems values ($1, $2, $3, $4)', [seq, line, field, cause]);
      }
    }
  }
}
