import type { Session } from '../db/session.js';
import { Refusal } from '../errors.js';
import { toId, type Reference } from '../input/ids.js';
import type { Video } from '../videos/queries.js';
import type { Desk } from './desk.js';
import { openRentalDueFirst, openRentalOfCopy, rentalsByIds, type Rental } from './queries.js';

/** A rental is guarded by the locks on its customer and its video. */
export interface Locked {
  rental: Rental;
  video: Video;
}

/** Works for a deleted customer or video too: their rentals stay open. */
export async function lockOpenRental(
  desk: Desk,
  tx: Session,
  reference: Reference,
  field: string,
): Promise<Locked> {
  const ids = [toId(reference)];
  const found = await tx.first(rentalsByIds, { ids });
  if (!found) throw Refusal.notFound('Rental', reference, field);

  await desk.customers.lockEvenIfDeleted(tx, found.customerId);
  const video = await desk.videos.lockEvenIfDeleted(tx, found.videoId);
  const rental = await tx.one(rentalsByIds, { ids });
  if (rental.returnedAt === null) return { rental, video };
  throw Refusal.of('NO_OPEN_RENTAL', `Rental ${rental.id} is already closed.`, field);
}

export async function lockRentalDueFirst(
  desk: Desk,
  tx: Session,
  customerReference: Reference,
  videoReference: Reference,
): Promise<Locked> {
  const { id: customerId } = await desk.customers.lock(tx, customerReference, 'customerId');
  const video = await desk.videos.lock(tx, videoReference, 'videoId');
  const videoId = video.id;
  const rental = await tx.first(openRentalDueFirst, { customerId, videoId });
  if (rental) return { rental, video };
  throw Refusal.of(
    'NO_OPEN_RENTAL',
    `Customer ${customerId} has no open rental of video ${videoId}.`,
    'videoId',
  );
}

export async function lockRentalOfCopy(desk: Desk, tx: Session, barcode: string): Promise<Locked> {
  const copy = await desk.copies.scanned(tx, barcode);
  const rental = await tx.first(openRentalOfCopy, { copyId: copy.id });
  if (rental) return lockOpenRental(desk, tx, rental.id, 'barcode');
  throw Refusal.of(
    'NO_OPEN_RENTAL',
    `Copy ${copy.barcode} is not rented out. Its status is ${copy.status}.`,
    'barcode',
  );
}
