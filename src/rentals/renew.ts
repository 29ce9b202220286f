import { Refusal } from '../errors.js';
import type { Reference } from '../input/ids.js';
import { policyOf } from '../policy/service.js';
import { addDays } from '../time/calendar.js';
import type { Desk } from './desk.js';
import { lockOpenRental } from './open-rental.js';
import { saveRental, type Rental } from './queries.js';

export function renew(desk: Desk, reference: Reference): Promise<Rental> {
  return desk.session.transaction(async (tx) => {
    const { loanDays, maxRenewals } = await policyOf(tx);
    const { rental, video } = await lockOpenRental(desk, tx, reference, 'rentalId');
    if (rental.renewals.length >= maxRenewals) {
      throw Refusal.of(
        'RENEWAL_LIMIT',
        `Rental ${rental.id} has reached the limit on renewals (${maxRenewals}).`,
        'rentalId',
      );
    }
    if (await desk.queue.hasAnotherWaiting(tx, video, rental.customerId)) {
      throw Refusal.of('ON_HOLD', `Someone is waiting for video ${video.id}.`, 'rentalId');
    }

    const today = desk.calendar.today();
    await desk.fees.settleLateFee(tx, rental, today);
    return tx.one(saveRental, {
      ...rental,
      dueDate: addDays(today > rental.dueDate ? today : rental.dueDate, loanDays),
      renewals: [...rental.renewals, { renewedOn: today, previousDueDate: rental.dueDate }],
    });
  });
}
