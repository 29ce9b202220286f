import { setCopyStatus } from '../copies/queries.js';
import type { Session } from '../db/session.js';
import { Refusal } from '../errors.js';
import type { Reference } from '../input/ids.js';
import { checkInAtOnce } from './at-once.js';
import { receiptFor, type Desk, type Receipt } from './desk.js';
import {
  lockOpenRental,
  lockRentalDueFirst,
  lockRentalOfCopy,
  type Locked,
} from './open-rental.js';
import { saveRental, type Rental } from './queries.js';

export interface CheckInRequest {
  customerId?: Reference | null;
  videoId?: Reference | null;
  rentalId?: Reference | null;
  barcode?: string | null;
  returnedAt?: Date | null;
}

export async function checkIn(desk: Desk, request: CheckInRequest): Promise<Receipt> {
  const { customerId, videoId, rentalId, returnedAt } = request;
  const by =
    rentalId != null
      ? { rentalId }
      : customerId != null && videoId != null && { customerId, videoId };
  const plain = by && !returnedAt && waysIn(request) === 1 && (await checkInAtOnce(desk, by));
  return plain || checkInStepByStep(desk, request);
}

function checkInStepByStep(desk: Desk, request: CheckInRequest): Promise<Receipt> {
  return desk.session.transaction(async (tx) => {
    const { rental: open, video } = await lockReturning(desk, tx, request);
    const returnedAt = timeOfReturn(open, request.returnedAt, desk.calendar.now());
    const rental = await tx.one(saveRental, { ...open, returnedAt });
    await desk.fees.settleLateFee(tx, rental, desk.calendar.dateOf(returnedAt));
    await tx.all(setCopyStatus, { id: rental.copyId, status: 'ON_SHELF' });
    await desk.queue.serve(tx, video);
    return receiptFor(desk, tx, rental);
  });
}

/** A scanned copy may be out with no rental to close. Then it only goes back on the shelf. */
export async function takeBack(
  desk: Desk,
  request: CheckInRequest,
): Promise<{ rental: Rental | null; copyId: number }> {
  const { barcode } = request;
  const scanned =
    barcode != null && waysIn(request) === 1 ? await desk.copies.findByBarcode(barcode) : null;
  refuseIfFuture(request.returnedAt, desk.calendar.now());
  if (scanned?.status === 'UNACCOUNTED' && (await shelveIfUnaccounted(desk, scanned)))
    return { rental: null, copyId: scanned.id };
  const { rental } = await checkIn(desk, request);
  return { rental, copyId: rental.copyId };
}

function shelveIfUnaccounted(
  desk: Desk,
  { id, videoId }: { id: number; videoId: number },
): Promise<boolean> {
  return desk.session.transaction(async (tx) => {
    const video = await desk.videos.lockEvenIfDeleted(tx, videoId);
    if ((await desk.copies.reread(tx, id)).status !== 'UNACCOUNTED') return false;
    await tx.all(setCopyStatus, { id, status: 'ON_SHELF' });
    await desk.queue.serve(tx, video);
    return true;
  });
}

const waysIn = ({ customerId, videoId, rentalId, barcode }: CheckInRequest): number =>
  [customerId ?? videoId, rentalId, barcode].filter((way) => way != null).length;

function lockReturning(desk: Desk, tx: Session, request: CheckInRequest): Promise<Locked> {
  const { customerId, videoId, rentalId, barcode } = request;
  if (waysIn(request) === 1) {
    if (rentalId != null) return lockOpenRental(desk, tx, rentalId, 'rentalId');
    if (barcode != null) return lockRentalOfCopy(desk, tx, barcode);
    if (customerId != null && videoId != null)
      return lockRentalDueFirst(desk, tx, customerId, videoId);
  }
  throw Refusal.of('INVALID_INPUT', 'Give customerId with videoId, or rentalId, or barcode.');
}

export function timeOfReturn(
  { checkedOutAt }: Rental,
  backdated: Date | null | undefined,
  now: Date,
): Date {
  // Another instance's clock may run a little ahead of ours.
  if (!backdated) return now < checkedOutAt ? checkedOutAt : now;
  refuseIfFuture(backdated, now);
  if (backdated >= checkedOutAt) return backdated;
  throw Refusal.invalid('returnedAt', `is before the check-out at ${checkedOutAt.toISOString()}`);
}

function refuseIfFuture(backdated: Date | null | undefined, now: Date): void {
  if (backdated && backdated > now) throw Refusal.invalid('returnedAt', 'is in the future');
}
