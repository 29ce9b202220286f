import { sql, type SQL } from 'drizzle-orm';
import { caseless, patternFor } from '../../platform/db/expressions.js';
import { StatementCache } from '../../platform/db/statement-cache.js';
import { param, quick, statement, type Statement } from '../../platform/db/statement.js';
import type { Match } from '../../platform/records/ranked.js';
import { WHOLE_PHONE_DIGITS } from './search-rules.js';
import { cards, customers } from './tables.js';

/** Everything that decides the text of a search's SQL. */
export interface SearchShape {
  words: number;
  isPhone: boolean;
  isEmail: boolean;
}

const folded = sql<string>`search_key(${param('query')})`;
export const foldQuery: Statement<{ query: string }, { folded: string }> = quick(
  statement({ folded }, sql`select ${folded}`),
);

const live = sql`${customers} where deleted_at is null`;

function byName(words: number): SQL {
  const name = sql`split_part(search_text, chr(31), 1)`;
  const every = (test: (of: (pattern: string) => SQL) => SQL): SQL =>
    sql.join(
      Array.from({ length: words }, (_, i) => test((pattern) => param(`${pattern}${i}`))),
      sql` and `,
    );
  // `offset 0` keeps the regular expressions for the rows that pass the quicker test.
  return sql`select id, case when name ~ ${param('wholeName')} then 1
      when ${every((of) => sql`name ~ ${of('whole')}`)} then 2
      when ${every((of) => sql`name ~ ${of('prefix')}`)} then 3 else 4 end
    from (select id, ${name} as name from ${live}
      and ${every((of) => sql`(search_text like ${of('start')} or search_text like ${of('end')})`)} offset 0) as likely
    where ${every((of) => sql`(name ~ ${of('prefix')} or replace(name, chr(39), '') ~ ${of('typo')})`)}`;
}

// Either side may have the country code, which with an area code adds four digits at most.
const typed = sql`${param('digits')}::text`;
const byPhone = sql`select id, case when national = ${typed} then 1 else 2 end
  from (select id, regexp_replace(phone, '\\(0\\)|(?<=[0-9])[ ,]*([xX#]|[eE][xX][tT]).*|[^0-9]', '', 'g') as digits
    from ${live} and phone like ${param('lastDigits')} offset 0) as likely, ltrim(digits, '0') as national
  where digits like '%' || ${typed} or (${typed} like '%' || national
    and length(national) >= greatest(${sql.raw(String(WHOLE_PHONE_DIGITS))}, length(${typed}) - 4))`;

const byEmail = sql`select id, case when ${caseless(customers.email)} = ${caseless(param('query'))} then 1 else 3 end
  from ${live} and search_text like ${patternFor(param('query'))}`;

const byCard = sql`select id, 0 from ${live}
  and id = (select customer_id from ${cards} where ${caseless(cards.number)} = ${caseless(param('query'))})`;

function matches({ words, isPhone, isEmail }: SearchShape): SQL {
  const ways = [byCard];
  if (words > 0) ways.push(byName(words));
  if (isPhone) ways.push(byPhone);
  if (isEmail) ways.push(byEmail);
  return sql`(select id, min(rank) as rank from (${sql.join(ways, sql` union all `)}) as ways(id, rank) group by id) as matches`;
}

const cache = new StatementCache();

export const rankedCustomers = (shape: SearchShape): Statement<object, Match> =>
  cache.get(['matches', shape], () =>
    statement(
      { rank: sql<number>`rank`, id: sql<number>`id` },
      sql`select rank, id from ${matches(shape)}
        where (rank, id) > (${param('afterRank')}::integer, ${param('afterId')}::integer)
        order by rank, id limit ${param('limit')}`,
    ),
  );

const count = sql<number>`count(*)::integer`;
export const countCustomers = (shape: SearchShape): Statement<object, { count: number }> =>
  cache.get(['count', shape], () =>
    statement({ count }, sql`select ${count} from ${matches(shape)}`),
  );
