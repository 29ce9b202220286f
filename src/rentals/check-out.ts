import { firstOnShelf, setCopyStatus, type Copy } from '../copies/queries.js';
import type { Session } from '../db/session.js';
import { Refusal } from '../errors.js';
import type { Reference } from '../input/ids.js';
import { addDays } from '../time/calendar.js';
import { receiptFor, type Desk, type Receipt } from './desk.js';
import { insertRental } from './queries.js';

export const LOAN_DAYS = 7;

export interface CheckOutRequest {
  customerId: Reference;
  videoId?: Reference | null;
  barcode?: string | null;
}

export function checkOut(desk: Desk, request: CheckOutRequest): Promise<Receipt> {
  return desk.session.transaction(async (tx) => {
    const customer = await desk.customers.lock(tx, request.customerId, 'customerId');
    const copy = await takeCopy(desk, tx, request);
    const checkedOutAt = desk.calendar.now();
    await tx.all(setCopyStatus, { id: copy.id, status: 'RENTED' });
    const rental = await tx.one(insertRental, {
      customerId: customer.id,
      videoId: copy.videoId,
      copyId: copy.id,
      checkedOutAt,
      dueDate: addDays(desk.calendar.dateOf(checkedOutAt), LOAN_DAYS),
    });
    return receiptFor(desk, tx, rental);
  });
}

async function takeCopy(
  desk: Desk,
  tx: Session,
  { videoId, barcode }: CheckOutRequest,
): Promise<Copy> {
  if (videoId != null && barcode == null) {
    const video = await desk.videos.lock(tx, videoId, 'videoId');
    const copy = await tx.first(firstOnShelf, { videoId: video.id });
    if (copy) return copy;
    throw Refusal.of('OUT_OF_STOCK', `No copy of video ${video.id} is available.`, 'videoId');
  }
  if (barcode != null && videoId == null) {
    const scanned = await desk.copies.scanned(tx, barcode);
    await desk.videos.lock(tx, scanned.videoId, 'barcode');
    const copy = await desk.copies.reread(tx, scanned.id);
    if (copy.status === 'ON_SHELF') return copy;
    throw Refusal.of('OUT_OF_STOCK', `Copy ${copy.barcode} is ${copy.status}.`, 'barcode');
  }
  throw Refusal.of('INVALID_INPUT', 'Give either videoId or barcode.', 'videoId');
}
