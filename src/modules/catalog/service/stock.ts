import { sql } from 'drizzle-orm';
import type { Session } from '../../../platform/db/session.js';
import { command, param, statement, type Statement } from '../../../platform/db/statement.js';
import { copies, type CopyStatus } from '../tables/copies.js';
import { Refusal } from '../../../platform/errors.js';
import type { Video } from '../queries/videos.js';

const addCopies: Statement<{ videoId: number; count: number }> = command(sql`
  insert into ${copies} (video_id)
  select ${param('videoId')}::integer from generate_series(1, ${param('count')}::integer)`);

// Copies that cannot be lent anyway go first, so a cut costs the shelf as little as it can.
const retireCopies: Statement<{ videoId: number; count: number }, { id: number }> = statement(
  { id: copies.id },
  sql`update ${copies} set status = 'RETIRED' where id in (
    select id from ${copies}
    where video_id = ${param('videoId')} and status in ('DAMAGED', 'UNACCOUNTED', 'ON_SHELF')
    order by status = 'DAMAGED' desc, status = 'UNACCOUNTED' desc, id desc
    limit ${param('count')}
  ) returning id`,
);

const moveCopies: Statement<
  { videoId: number; count: number; from: CopyStatus; to: CopyStatus },
  { id: number }
> = statement(
  { id: copies.id },
  sql`update ${copies} set status = ${param('to')} where id in (
    select id from ${copies} where video_id = ${param('videoId')} and status = ${param('from')}
    order by id desc limit ${param('count')}
  ) returning id`,
);

const count = sql<number>`count(*)::integer`;
const countRented: Statement<{ videoId: number }, { count: number }> = statement(
  { count },
  sql`select ${count} from ${copies} where video_id = ${param('videoId')} and status = 'RENTED'`,
);

export async function rentedCopies(tx: Session, videoId: number): Promise<number> {
  return (await tx.one(countRented, { videoId })).count;
}

/** Adds or retires copies of a locked video until it has `total`. */
export async function setTotalInventory(
  tx: Session,
  { id: videoId, totalInventory }: Pick<Video, 'id' | 'totalInventory'>,
  total: number,
): Promise<void> {
  const count = Math.abs(total - totalInventory);
  if (total > totalInventory) await tx.all(addCopies, { videoId, count });
  if (total >= totalInventory) return;

  const retired = await tx.all(retireCopies, { videoId, count });
  if (retired.length < count) {
    const reason = `cannot go below ${totalInventory - retired.length}, the number rented or on hold`;
    throw Refusal.invalid('totalInventory', reason);
  }
}

/** A stock-take: copies missing from the shelf become unaccounted, and those found come back. */
export async function setAvailableInventory(
  tx: Session,
  { id: videoId, availableInventory }: Pick<Video, 'id' | 'availableInventory'>,
  available: number,
): Promise<void> {
  const count = Math.abs(available - availableInventory);
  const [from, to] =
    available > availableInventory
      ? (['UNACCOUNTED', 'ON_SHELF'] as const)
      : (['ON_SHELF', 'UNACCOUNTED'] as const);
  const moved = await tx.all(moveCopies, { videoId, count, from, to });
  if (moved.length === count) return;
  const reason = `cannot go above ${availableInventory + moved.length}; the rest are rented, on hold or damaged`;
  throw Refusal.invalid('availableInventory', reason);
}
