import { setCopyStatus } from '../copies/queries.js';
import type { Reference } from '../input/ids.js';
import { policyOf } from '../policy/service.js';
import { timeOfReturn } from './check-in.js';
import type { Desk } from './desk.js';
import { lockOpenRental } from './open-rental.js';
import { saveRental, type Rental } from './queries.js';

/** Closes the rental, and charges the late fee so far and the replacement fee. */
export function reportLost(desk: Desk, reference: Reference): Promise<Rental> {
  return desk.session.transaction(async (tx) => {
    const { replacementFee } = await policyOf(tx);
    const { rental } = await lockOpenRental(desk, tx, reference, 'rentalId');
    const returnedAt = timeOfReturn(rental, null, desk.calendar.now());
    await desk.fees.settleLateFee(tx, rental, desk.calendar.dateOf(returnedAt));
    await desk.fees.charge(tx, rental, 'REPLACEMENT', replacementFee);
    await tx.all(setCopyStatus, { id: rental.copyId, status: 'LOST' });
    return tx.one(saveRental, { ...rental, returnedAt, isLost: true });
  });
}
