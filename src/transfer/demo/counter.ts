import { updatePolicy } from '../../modules/policy/service.js';
import type { Store } from '../../store.js';

export async function setDemoPolicy({ session }: Store): Promise<void> {
  await updatePolicy(session, { lateFeePerDay: 150, lateFeeCap: 1500, replacementFee: 2500 });
}

/** A morning at the counter, so that there are fees, holds and a damaged copy to look at. */
export async function workTheCounter(store: Store): Promise<void> {
  const overdue = await store.rentals.list({ status: 'OVERDUE' });
  const [renewed, ...returned] = (await overdue.page({ last: 6 })).nodes;
  if (renewed) await store.rentals.renew(renewed.id);
  await store.rentals.reportLost(
    (await store.rentals.checkOut({ customerId: 1, videoId: 2 })).rental.id,
  );
  await store.ledger.recordPayment(1, 1000);
  for (const { id, customerId } of returned) {
    await store.rentals.checkIn({ rentalId: id });
    await store.ledger.recordPayment(customerId, 100);
  }

  const { nodes: allOut } = await store.videos
    .list({ available: false, checkedOut: true })
    .page({ last: 3 });
  for (const [place, video] of allOut.entries()) {
    for (const customerId of [1, 2 + place]) await store.holds.place(customerId, video.id);
  }
  await store.holds.place(2, 2);
  const spare = await store.copies.add(1, 'SPARE-1');
  await store.copies.update(spare.id, { status: 'DAMAGED' });
}
