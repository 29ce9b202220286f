import type { Session } from '../../../platform/db/session.js';
import { parseSearchQuery } from '../../../platform/input/search-query.js';
import { applied } from '../../../platform/records/lister.js';
import type { Page, PageRequest } from '../../../platform/records/page.js';
import type { Projection } from '../../../platform/records/projection.js';
import { rankedPage } from '../../../platform/records/ranked.js';
import { countMatches, knownWords, rankedMatches, readTyped } from '../queries/search.js';
import { videoConditions, type Video, type VideoList } from '../queries/videos.js';
import {
  chooseCorrections,
  planSearch,
  possibleSpellings,
  type SearchPlan,
} from '../rules/search.js';
import type { VideoService } from './videos.js';

export async function planFor(session: Session, query: string): Promise<SearchPlan> {
  const typed = await session.one(readTyped, { query: parseSearchQuery(query) });
  const spellings = possibleSpellings(typed);
  const words = [...spellings].flat(2).join(' ');
  const known = new Set((await session.all(knownWords, { words })).map(({ word }) => word));
  return planSearch(typed, chooseCorrections(spellings, known));
}

export async function searchVideos(
  { session, videos }: { session: Session; videos: VideoService },
  request: Pick<PageRequest, 'first' | 'after'> & { query: string; filter?: unknown },
  only?: Projection,
): Promise<Page<Video>> {
  const where = videoConditions(request.filter);
  const conditions = applied<VideoList>(where);
  const { tiers, anyTier } = await planFor(session, request.query);
  const ranked = rankedMatches(conditions, tiers[0]?.queries.length ?? 0);
  const values = { ...where, tiers: JSON.stringify(tiers.map((tier) => tier ?? {})) };
  return rankedPage(
    {
      name: `videos ${request.query}`,
      matches: ({ rank: afterRank, id: afterId }, limit) =>
        session.all(ranked, { ...values, afterRank, afterId, limit }),
      load: (id) => videos.linked(id, only),
      count: async () => (await session.one(countMatches(conditions), { ...where, anyTier })).count,
    },
    request,
  );
}
