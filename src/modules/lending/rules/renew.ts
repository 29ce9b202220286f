import { Refusal } from '../../../platform/errors.js';
import { lateFeeEntries } from '../../billing/rules/late-fees.js';
import type { Reference } from '../../../platform/input/ids.js';
import type { Rental } from '../queries/rentals.js';
import type { Action, Plan } from './action.js';
import { dueDateFrom } from './due-dates.js';
import { openRental } from './found.js';
import { assignCopiesToHolds } from './stock.js';

export const renew = (reference: Reference): Action<Plan & { rental: Rental }> => ({
  lookups: [{ rental: reference }],
  decide(day, found) {
    const { today, policy } = day;
    const open = openRental(found, reference);
    const { lateCharges, ...before } = open.rental;
    if (before.renewals.length >= policy.maxRenewals) {
      throw Refusal.of(
        'RENEWAL_LIMIT',
        `Rental ${before.id} has reached the limit on renewals (${policy.maxRenewals}).`,
        'rentalId',
      );
    }
    const stock = assignCopiesToHolds(open.stock, day);
    if (
      stock.holds.some(
        ({ status, customerId }) => status === 'WAITING' && customerId !== before.customerId,
      )
    ) {
      throw Refusal.of('ON_HOLD', `Someone is waiting for video ${stock.videoId}.`, 'rentalId');
    }

    const rental = {
      ...before,
      dueDate: dueDateFrom(today > before.dueDate ? today : before.dueDate, policy),
      renewals: [...before.renewals, { renewedOn: today, previousDueDate: before.dueDate }],
    };
    return {
      stocks: [stock],
      changedRentals: [rental],
      entries: lateFeeEntries(before, lateCharges, today),
      rental,
    };
  },
});
