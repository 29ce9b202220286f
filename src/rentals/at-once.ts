// Most check-outs and check-ins meet no limit, hold or fee. Each statement here does that plain
// case in one round trip, and otherwise does nothing and leaves the decision to the full path.
// None waits for a row lock, so many can share a commit with no risk of deadlock.
import { getTableColumns, sql, type SQL } from 'drizzle-orm';
import { param, statement, type Statement } from '../db/statement.js';
import { rentals } from '../db/tables/rentals.js';
import { NO_ID, toId, type Reference } from '../input/ids.js';
import { DEFAULT_POLICY } from '../policy/queries.js';
import type { Desk, Receipt } from './desk.js';
import type { Rental } from './queries.js';

type Counted = Rental & Omit<Receipt, 'rental'>;
interface Values {
  now: Date;
  today: string;
}

const rentalColumns = getTableColumns(rentals);
const returned = sql.raw(
  Object.values(rentalColumns)
    .map(({ name }) => `rental.${name}`)
    .join(),
);

/** Triggers change the counts only when the statement ends, so `step` does it for the receipt. */
const withReceipt = <Given extends object>(
  work: SQL,
  step: '+ 1' | '- 1',
): Statement<Given & Values, Counted> =>
  statement(
    { ...rentalColumns, videosCheckedOutCount: sql<number>``, availableInventory: sql<number>`` },
    sql`with ${work} select ${returned}, open_rentals + (0 ${sql.raw(step)}), available_inventory - (0 ${sql.raw(step)})
      from rental, customer, video`,
  );

const locks = (customerId: SQL, videoId: SQL): SQL => sql`
  customer as materialized (
    select id, open_rentals, balance from customers join accounts on customer_id = id
    where id = ${customerId} and deleted_at is null for no key update skip locked
  ), video as materialized (
    select id, available_inventory from videos
    where id = (select ${videoId} from customer) and deleted_at is null and active_holds = 0 for no key update skip locked
  )`;

const lend = withReceipt<{ customerId: number; videoId: number }>(
  sql`${locks(param('customerId'), sql`${param('videoId')}::integer`)},
  copy as (
    update copies set status = 'RENTED' where id = (
      select id from copies where video_id = (select id from video) and status = 'ON_SHELF'
        and not exists (select from policy, customer where open_rentals >= max_open_rentals or balance > max_debt)
      order by id limit 1 for no key update)
    returning id, video_id
  ), rental as (
    insert into rentals (customer_id, video_id, copy_id, checked_out_at, due_date, late_fee_per_day, late_fee_cap)
    select customer.id, video_id, copy.id, ${param('now')},
      ${param('today')}::date + coalesce(loan_days, ${DEFAULT_POLICY.loanDays}),
      coalesce(late_fee_per_day, ${DEFAULT_POLICY.lateFeePerDay}), late_fee_cap
    from customer, copy left join policy on true
    returning *
  )`,
  '+ 1',
);

const takeBack = <Given extends object>(which: SQL): Statement<Given & Values, Counted> =>
  withReceipt(
    sql`wanted as materialized (
      select id, customer_id, video_id from rentals where ${which} and returned_at is null order by due_date, id limit 1
    ), ${locks(sql`(select customer_id from wanted)`, sql`(select video_id from wanted)`)},
    rental as (
      update rentals set returned_at = ${param('now')}
      where id = (select wanted.id from wanted, video) and returned_at is null and checked_out_at <= ${param('now')}
        and renewals = '[]' and (late_fee_per_day = 0 or due_date >= ${param('today')})
      returning *
    ), copy as (update copies set status = 'ON_SHELF' where id = (select copy_id from rental))`,
    '- 1',
  );

const takeBackById = takeBack<{ rentalId: number }>(sql`id = ${param('rentalId')}`);
const takeBackDueFirst = takeBack<{ customerId: number; videoId: number }>(
  sql`customer_id = ${param('customerId')} and video_id = ${param('videoId')}`,
);

async function attempt<Ids extends Record<string, number>>(
  { session, calendar }: Desk,
  action: Statement<Ids & Values, Counted>,
  references: Record<keyof Ids, Reference>,
): Promise<Receipt | undefined> {
  const ids = Object.fromEntries(
    Object.entries(references).map(([name, reference]) => [name, toId(reference)]),
  ) as Ids;
  if (Object.values(ids).includes(NO_ID)) return undefined;
  const now = calendar.now();
  const [rental] = await session.sharingCommit(action, {
    ...ids,
    now,
    today: calendar.dateOf(now),
  });
  return (
    rental && {
      rental,
      videosCheckedOutCount: rental.videosCheckedOutCount,
      availableInventory: rental.availableInventory,
    }
  );
}

export const checkOutAtOnce = (
  desk: Desk,
  customerId: Reference,
  videoId: Reference,
): Promise<Receipt | undefined> => attempt(desk, lend, { customerId, videoId });

export const checkInAtOnce = (
  desk: Desk,
  by: { rentalId: Reference } | { customerId: Reference; videoId: Reference },
): Promise<Receipt | undefined> =>
  'rentalId' in by ? attempt(desk, takeBackById, by) : attempt(desk, takeBackDueFirst, by);
