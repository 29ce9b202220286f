import { expect, test } from '@jest/globals';
import { march } from '../../support/counter.js';
import { cash, tillShop } from '../../support/till.js';

const shop = tillShop();
const ids = async (list) =>
  (await shop.data(`{ list: ${list} { nodes { id } } }`)).list.nodes.map(({ id }) => Number(id));

test('rentals due in a range, customers who owe, and the ledger by day and kind', async () => {
  await shop.setPolicy({ rentalPrice: 300 });
  for (const day of [1, 2, 3]) {
    shop.setTime(march(day));
    await shop.visit([await shop.addVideo()], [cash(day * 100)], day);
  }
  expect(
    await ids('rentals(filter: { dueFrom: "2024-03-09", dueTo: "2024-03-10" }, sort: DUE_DATE)'),
  ).toEqual([2, 3]);
  expect(await ids('customers(filter: { minBalance: 1 })')).toEqual([1, 2]);
  expect(
    await ids('ledgerEntries(filter: { kind: PAYMENT, to: "2024-03-02" }, sort: RECORDED_AT)'),
  ).toEqual([2, 4]);
  expect(await ids('ledgerEntries(filter: { from: "2024-03-03", reason: RENTAL })')).toEqual([5]);
});

test('the deleted records that can be restored', async () => {
  await shop.must('deleteVideo', { id: await shop.addVideo() });
  await shop.must('deleteCustomer', { id: 2 });
  await shop.must('anonymizeCustomer', { id: 3 });
  await shop.must('mergeCustomers', { keepId: 1, duplicateId: 4 });
  expect([await ids('deletedCustomers'), await ids('deletedVideos')]).toEqual([[2], [2]]);
});
