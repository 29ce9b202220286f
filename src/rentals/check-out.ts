import { firstOnShelf, setCopyStatus, type Copy } from '../copies/queries.js';
import type { Customer } from '../customers/queries.js';
import type { Session } from '../db/session.js';
import { Refusal } from '../errors.js';
import type { Hold } from '../holds/queries.js';
import type { Reference } from '../input/ids.js';
import type { Policy } from '../policy/queries.js';
import { policyOf } from '../policy/service.js';
import { addDays } from '../time/calendar.js';
import type { Video } from '../videos/queries.js';
import { checkOutAtOnce } from './at-once.js';
import { receiptFor, type Desk, type Receipt } from './desk.js';
import { insertRental } from './queries.js';

export interface CheckOutRequest {
  customerId: Reference;
  videoId?: Reference | null;
  barcode?: string | null;
}

export async function checkOut(desk: Desk, request: CheckOutRequest): Promise<Receipt> {
  const { customerId, videoId, barcode } = request;
  const plain =
    videoId != null && barcode == null && (await checkOutAtOnce(desk, customerId, videoId));
  return plain || checkOutStepByStep(desk, request);
}

function checkOutStepByStep(desk: Desk, request: CheckOutRequest): Promise<Receipt> {
  return desk.session.transaction(async (tx) => {
    const policy = await policyOf(tx);
    const customer = await desk.customers.lock(tx, request.customerId, 'customerId');
    const { video, scanned } = await lockWanted(desk, tx, request);
    refuseIfPastLimit(customer, policy);

    const hold = await desk.queue.holdOf(tx, video, customer.id);
    const copyId = scanned
      ? lendable(await desk.copies.reread(tx, scanned.id), hold)
      : await anyCopy(tx, video, hold);
    const checkedOutAt = desk.calendar.now();
    const dueDate = addDays(desk.calendar.dateOf(checkedOutAt), policy.loanDays);
    await tx.all(setCopyStatus, { id: copyId, status: 'RENTED' });
    const rental = await tx.one(insertRental, {
      ...policy,
      customerId: customer.id,
      videoId: video.id,
      copyId,
      checkedOutAt,
      dueDate,
    });
    if (hold) await desk.queue.end(tx, video, hold, 'COLLECTED');
    return receiptFor(desk, tx, rental);
  });
}

async function lockWanted(
  desk: Desk,
  tx: Session,
  { videoId, barcode }: CheckOutRequest,
): Promise<{ video: Video; scanned?: Copy }> {
  if (videoId != null && barcode == null)
    return { video: await desk.videos.lock(tx, videoId, 'videoId') };
  if (barcode == null || videoId != null)
    throw Refusal.of('INVALID_INPUT', 'Give either videoId or barcode.', 'videoId');
  const scanned = await desk.copies.scanned(tx, barcode);
  return { scanned, video: await desk.videos.lock(tx, scanned.videoId, 'barcode') };
}

function refuseIfPastLimit(
  { id, videosCheckedOutCount, balance }: Customer,
  { maxOpenRentals, maxDebt }: Policy,
): void {
  if (maxOpenRentals !== null && videosCheckedOutCount >= maxOpenRentals) {
    throw Refusal.of(
      'RENTAL_LIMIT',
      `Customer ${id} has reached the limit on open rentals (${maxOpenRentals}).`,
      'customerId',
    );
  }
  if (maxDebt !== null && balance > maxDebt) {
    throw Refusal.of(
      'DEBT_LIMIT',
      `Customer ${id} owes ${balance}, more than the limit of ${maxDebt}.`,
      'customerId',
    );
  }
}

async function anyCopy(
  tx: Session,
  { id: videoId }: Video,
  hold: Hold | undefined,
): Promise<number> {
  const copyId = hold?.copyId ?? (await tx.first(firstOnShelf, { videoId }))?.id;
  if (copyId !== undefined) return copyId;
  throw Refusal.of('OUT_OF_STOCK', `No copy of video ${videoId} is available.`, 'videoId');
}

function lendable({ id, barcode, status }: Copy, hold: Hold | undefined): number {
  if (status === 'ON_SHELF' || id === hold?.copyId) return id;
  throw status === 'ON_HOLD'
    ? Refusal.of('ON_HOLD', `Copy ${barcode} is set aside for someone else.`, 'barcode')
    : Refusal.of('OUT_OF_STOCK', `Copy ${barcode} is ${status.toLowerCase()}.`, 'barcode');
}
