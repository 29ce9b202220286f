import type { Session } from '../../platform/db/session.js';
import { Refusal } from '../../platform/errors.js';
import { parseSearchQuery } from '../../platform/input/search-query.js';
import type { Directory } from '../../platform/records/directory.js';
import type { Page, PageRequest } from '../../platform/records/page.js';
import type { Projection } from '../../platform/records/projection.js';
import { rankedPage } from '../../platform/records/ranked.js';
import type { Customer } from './queries.js';
import { countCustomers, foldQuery, rankedCustomers } from './search-queries.js';
import { MAX_NAME_WORDS, patternsFor, phonePatterns, wholeName, wordsOf } from './search-rules.js';

export async function searchCustomers(
  { session, customers }: { session: Session; customers: Directory<Customer> },
  request: Pick<PageRequest, 'first' | 'after'> & { query: string },
  only?: Projection,
): Promise<Page<Customer>> {
  const query = parseSearchQuery(request.query);
  const { folded } = await session.one(foldQuery, { query });
  const isEmail = folded.includes('@');
  const words = isEmail ? [] : wordsOf(folded);
  if (words.length > MAX_NAME_WORDS)
    throw Refusal.invalid('query', `is too long (${MAX_NAME_WORDS} words at most)`);
  const phone = phonePatterns(folded);

  const shape = { words: words.length, isPhone: phone !== undefined, isEmail };
  const values: Record<string, unknown> = { query, wholeName: wholeName(words), ...phone };
  for (const [place, word] of words.entries()) {
    const patterns = patternsFor(word, place === words.length - 1);
    for (const [name, pattern] of Object.entries(patterns)) values[`${name}${place}`] = pattern;
  }
  return rankedPage(
    {
      name: `customers ${query}`,
      matches: ({ rank: afterRank, id: afterId }, limit) =>
        session.all(rankedCustomers(shape), { ...values, afterRank, afterId, limit }),
      load: (id) => customers.linked(id, only),
      count: async () => (await session.one(countCustomers(shape), values)).count,
    },
    request,
  );
}
