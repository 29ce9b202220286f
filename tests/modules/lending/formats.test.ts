import { beforeEach, expect, test } from '@jest/globals';
import { literal } from '../../support/client.js';
import { counterShop } from '../../support/counter.js';

const shop = counterShop();
const [VHS, BLU_RAY] = [literal('VHS'), literal('BLU_RAY')];
const lend = async (customerId, format) => {
  const { rental, codes } = await shop.mutate(
    'checkOut',
    { customerId, videoId: 1, format },
    'rental { copy { format } }',
  );
  return codes[0] ?? rental.copy.format;
};
const hold = (customerId, format) => shop.must('placeHold', { customerId, videoId: 1, format });
const queue = async () =>
  (
    await shop.read('video', 1, 'holds { nodes { customer { id } copy { format } } }')
  ).holds.nodes.map(({ customer, copy }) => `${customer.id} ${copy?.format ?? 'waits'}`);

beforeEach(async () => {
  await shop.must('updateCopy', { id: 1, input: { format: VHS } });
  await shop.must('addCopy', { videoId: 1, format: BLU_RAY, barcode: 'BLU' });
});

test('a check-out that names a format gets only that, and one that names none gets any', async () => {
  expect(await shop.refusal('checkOut', { customerId: 1, barcode: 'BLU', format: VHS })).toBe(
    'OUT_OF_STOCK',
  );
  expect([await lend(1, BLU_RAY), await lend(2, BLU_RAY), await lend(2)]).toEqual([
    'BLU_RAY',
    'OUT_OF_STOCK',
    'VHS',
  ]);
});

test('a returned tape passes over those who wait for a Blu-ray, and they keep their place', async () => {
  await lend(1, VHS);
  await lend(1, BLU_RAY);
  await hold(2, BLU_RAY);
  expect([
    await shop.refusal('renewRental', { rentalId: 1 }),
    await shop.refusal('renewRental', { rentalId: 2 }),
  ]).toEqual([undefined, 'ON_HOLD']);
  await hold(3);
  await hold(4);
  await shop.must('checkIn', { rentalId: 1 });
  expect(await queue()).toEqual(['2 waits', '3 VHS', '4 waits']);
  await shop.must('checkIn', { rentalId: 2 });
  expect(await queue()).toEqual(['2 BLU_RAY', '3 VHS', '4 waits']);
});

test('taking the tape meanwhile keeps a hold on the Blu-ray', async () => {
  await lend(1, BLU_RAY);
  await hold(2, BLU_RAY);
  expect([await lend(2), await queue()]).toEqual(['VHS', ['2 waits']]);
});

test('a copy that turns out to be another format passes to someone whom it suits', async () => {
  await lend(1, VHS);
  await hold(2, BLU_RAY);
  await hold(3, VHS);
  await shop.must('updateCopy', { id: 2, input: { format: VHS } });
  expect(await queue()).toEqual(['2 waits', '3 VHS']);
});
