import { sql, type SQL } from 'drizzle-orm';
import { StatementCache } from '../../../platform/db/statement-cache.js';
import { param, quick, statement, type Statement } from '../../../platform/db/statement.js';
import type { Match } from '../../../platform/records/ranked.js';
import type { Typed } from '../rules/search.js';
import { catalogueWords, searchTerms, videos } from '../tables/videos.js';
import { videoList, type VideoList } from './videos.js';

type Conditions = VideoList['condition'][];

/** Up to this many matches in a tier are all read and sorted. More are read a length at a time. */
const MAX_SORTED = sql.raw('400');
/** The most that the SQL function title_length gives. */
const MAX_LENGTH = sql.raw('40');
/** A rank is the tier times this, plus the title's length. */
const TIER = sql.raw('100');

const phrase = sql<string>`search_phrase(${param('query')})`;
const literal = sql<string>`md5(fold_case(${param('query')}))`;
export const readTyped: Statement<{ query: string }, Typed> = quick(
  statement({ phrase, literal }, sql`select ${phrase}, ${literal}`),
);

// Split in a subquery, the words are hidden from the planner, which then keeps one plan.
export const knownWords: Statement<{ words: string }, { word: string }> = statement(
  { word: catalogueWords.word },
  sql`select word from ${catalogueWords}
    where word = any((select string_to_array(${param('words')}, ' '))::text[])`,
);

/** `offset 0` makes the search index the way in, whatever the filter. */
export const matchingVideos = (query: SQL, conditions: Conditions): SQL =>
  sql`from (select * from ${videos} where ${searchTerms(videos)} @@ ${query} offset 0) as videos
    where ${videoList.where(conditions)}`;

export const ANY_TIER = sql`(select ${param('anyTier')}::text::tsquery)`;

const cache = new StatementCache();
const [afterRank, afterId] = [
  sql`${param('afterRank')}::integer`,
  sql`${param('afterId')}::integer`,
];
const rank = sql<number>`rank`;
const id = sql<number>`id`;

/**
 * Lateral joins are nested loops, so rows come in the order of tier, length and id, and the limit
 * ends the work. A page for `the` reads a few hundred videos, however many have the word.
 */
export const rankedMatches = (conditions: Conditions): Statement<object, Match> =>
  cache.get(['matches', conditions], () =>
    statement(
      { rank, id },
      sql`select rank, id
      from unnest((select ${param('tiers')}::text[]::tsquery[])) with ordinality as tiers(query, tier),
      lateral (
        with sample as materialized (
          select tier::integer * ${TIER} + title_length(title) as rank, id
          ${matchingVideos(sql`query`, conditions)} limit ${MAX_SORTED} + 1
        )
        (select rank, id from sample where (select count(*) from sample) <= ${MAX_SORTED} order by rank, id)
        union all
        select tier::integer * ${TIER} + length, id
        from generate_series(greatest(1, ${afterRank}::bigint - tier * ${TIER}), ${MAX_LENGTH}) as length,
          lateral (select id ${matchingVideos(sql`(query && quote_literal('length:' || length)::tsquery)`, conditions)}
            order by id) as of_length
        where (select count(*) from sample) > ${MAX_SORTED}
      ) as matches
      where query is not null and tier >= ${afterRank} / ${TIER} and (rank, id) > (${afterRank}, ${afterId})
      limit (select ${param('limit')}::integer)`,
    ),
  );

const count = sql<number>`count(*)::integer`;
export const countMatches = (conditions: Conditions): Statement<object, { count: number }> =>
  cache.get(['count', conditions], () =>
    statement({ count }, sql`select ${count} ${matchingVideos(ANY_TIER, conditions)}`),
  );
