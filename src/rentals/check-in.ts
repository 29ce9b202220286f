import { setCopyStatus } from '../copies/queries.js';
import type { Session } from '../db/session.js';
import { Refusal } from '../errors.js';
import type { Reference } from '../input/ids.js';
import { receiptFor, type Desk, type Receipt } from './desk.js';
import { lockOpenRental, lockRentalDueFirst } from './open-rental.js';
import { openRentalOfCopy, saveRental, type Rental } from './queries.js';

export interface CheckInRequest {
  customerId?: Reference | null;
  videoId?: Reference | null;
  rentalId?: Reference | null;
  barcode?: string | null;
  returnedAt?: Date | null;
}

export function checkIn(desk: Desk, request: CheckInRequest): Promise<Receipt> {
  return desk.session.transaction(async (tx) => {
    const open = await lockReturningRental(desk, tx, request);
    const returnedAt = timeOfReturn(open, request.returnedAt, desk.calendar.now());
    const rental = await tx.one(saveRental, { ...open, returnedAt });
    await tx.all(setCopyStatus, { id: rental.copyId, status: 'ON_SHELF' });
    return receiptFor(desk, tx, rental);
  });
}

async function lockReturningRental(
  desk: Desk,
  tx: Session,
  request: CheckInRequest,
): Promise<Rental> {
  const { customerId, videoId, rentalId, barcode } = request;
  const ways = [customerId ?? videoId, rentalId, barcode].filter((way) => way != null).length;
  if (ways === 1 && rentalId != null) return lockOpenRental(desk, tx, rentalId, 'rentalId');
  if (ways === 1 && customerId != null && videoId != null) {
    return lockRentalDueFirst(desk, tx, customerId, videoId);
  }
  if (ways === 1 && barcode != null) {
    const copy = await desk.copies.scanned(tx, barcode);
    const rental = await tx.first(openRentalOfCopy, { copyId: copy.id });
    if (rental) return lockOpenRental(desk, tx, rental.id, 'barcode');
    throw Refusal.of('NO_OPEN_RENTAL', `Copy ${copy.barcode} is not rented out.`, 'barcode');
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
  if (backdated > now)
    throw Refusal.of('INVALID_INPUT', 'returnedAt is in the future.', 'returnedAt');
  if (backdated >= checkedOutAt) return backdated;
  const message = `returnedAt is before the check-out at ${checkedOutAt.toISOString()}.`;
  throw Refusal.of('INVALID_INPUT', message, 'returnedAt');
}
