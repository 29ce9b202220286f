import { expect, test } from '@jest/globals';
import { times } from '../../support/client.js';
import { tally } from '../../support/races.js';
import { cash, tillShop } from '../../support/till.js';

const shop = tillShop();
const edit = (id, input) => shop.refusal('updateCustomer', { id, input });
const addBorrower = async (customerId, input) =>
  (
    await shop.must(
      'addBorrower',
      { customerId, input: { name: 'Junior', ...input } },
      'borrower { id }',
    )
  ).borrower.id;
async function scan(number) {
  const { card } = await shop.data(
    `{ card(number: "${number}") { customer { id } borrower { id } } }`,
  );
  return card && [card.customer.id, card.borrower?.id].join();
}

test('card numbers are text, match in any case, and are unique across customers and borrowers', async () => {
  await edit(1, { cardNumber: '007a' });
  const id = await addBorrower(2, { cardNumber: 'Kid-1' });
  expect([await scan(' 007A '), await scan('7a'), await scan('kID-1')]).toEqual([
    '1,',
    null,
    `2,${id}`,
  ]);
  expect([
    await edit(3, { cardNumber: 'KID-1' }),
    await shop.refusal('updateBorrower', { id, input: { cardNumber: '007A' } }),
  ]).toEqual(['DUPLICATE', 'DUPLICATE']);
  expect(await shop.read('customer', 2, 'cardNumber borrowers { cardNumber }')).toEqual({
    cardNumber: null,
    borrowers: [{ cardNumber: 'Kid-1' }],
  });

  await shop.must('removeBorrower', { id });
  await shop.must('deleteCustomer', { id: 1 });
  expect([
    await scan('007a'),
    await edit(3, { cardNumber: 'KID-1' }),
    await edit(4, { cardNumber: '007A' }),
  ]).toEqual([null, undefined, undefined]);
  expect(tally(await times(3, (i) => edit(i + 2, { cardNumber: 'one' })))).toEqual({
    undefined: 1,
    DUPLICATE: 2,
  });
});

test.each([
  [['G', 'pg'], 'PG', undefined],
  [['G', 'PG'], 'PG-13', 'RATING_LIMIT'],
  [['G'], null, 'RATING_LIMIT'],
  [[], 'G', 'RATING_LIMIT'],
  [null, null, undefined],
])('a borrower who is allowed %j and asks for %s gets %s', async (allowedRatings, rating, code) => {
  const [borrowerId, videoId] = [
    await addBorrower(1, { allowedRatings }),
    await shop.addVideo({ rating }),
  ];
  expect(await shop.refusal('checkOut', { customerId: 2, borrowerId, videoId })).toBe('NOT_FOUND');
  const { codes, rental } = await shop.mutate(
    'checkOut',
    { customerId: 1, borrowerId, videoId },
    'rental { borrower { id } }',
  );
  expect([codes[0], rental?.borrower.id]).toEqual([code, code ? undefined : borrowerId]);
});

test('a blocked account can return and pay, and nothing else', async () => {
  await shop.setPolicy({ rentalPrice: 100 });
  await shop.lend(1, 1);
  await edit(1, { blockedReason: 'Private' });
  const videoId = await shop.addVideo();
  expect([
    await shop.refusal('checkOutItems', { customerId: 1, items: [{ videoId }] }),
    await shop.refusal('renewRental', { rentalId: 1 }),
    await shop.refusal('placeHold', { customerId: 1, videoId }),
    await shop.refusal('recordPayment', { customerId: 1, amount: 100 }),
    await shop.refusal('checkIn', { rentalId: 1 }),
  ]).toEqual(['BLOCKED', 'BLOCKED', 'BLOCKED', undefined, undefined]);
  const { status, body, text } = await shop.post('/rentals/check-out', {
    customer_id: 1,
    video_id: 1,
  });
  expect([status, body.code, text.includes('Private')]).toEqual([400, 'BLOCKED', false]);
});

test('an override passes a block and every limit, but takes no copy that is out or set aside', async () => {
  await shop.setPolicy({ rentalPrice: 100, maxOpenRentals: 1, maxDebt: 0, maxRenewals: 0 });
  await shop.lend(1, 1);
  await edit(1, { blockedReason: 'No' });
  const visit = {
    customerId: 1,
    borrowerId: await addBorrower(1, { allowedRatings: [] }),
    override: 'Manager said so',
  };
  const [free, held] = [await shop.addVideo(), await shop.addVideo()];
  await shop.hold(2, held);
  expect([
    await shop.refusal('checkOut', { ...visit, videoId: free, override: ' ' }),
    await shop.refusal('checkOut', { ...visit, videoId: free }),
    await shop.refusal('checkOut', { ...visit, videoId: 1 }),
    await shop.refusal('checkOutItems', { ...visit, items: [{ videoId: held }] }),
    await shop.refusal('renewRental', { rentalId: 1, override: 'Again' }),
  ]).toEqual(['INVALID_INPUT', undefined, 'OUT_OF_STOCK', 'OUT_OF_STOCK', undefined]);
  const { auditLog } = await shop.data(
    '{ auditLog(first: 2) { nodes { action overrideReason } } }',
  );
  expect(auditLog.nodes).toEqual([
    { action: 'renewRental', overrideReason: 'Again' },
    { action: 'checkOut', overrideReason: 'Manager said so' },
  ]);
});

test('a merge brings everything to one account, and loses no money', async () => {
  await shop.setPolicy({ rentalPrice: 300 });
  await edit(1, { cardNumber: 'NEW', notes: 'One' });
  await edit(2, { cardNumber: 'OLD', notes: 'Two', phone: '555-0102', signInSubject: 'two' });
  const borrowerId = await addBorrower(2, { cardNumber: 'KID' });
  const { id: receiptId } = await shop.visit([1], [cash(100)], 2);
  const planId = await shop.addPlan({ monthlyPrice: 1000, coversRentals: false });
  for (const customerId of [1, 2]) await shop.join(planId, { customerId });
  const wanted = await shop.addVideo();
  for (const customerId of [2, 3, 1]) await shop.hold(customerId, wanted);
  const entries = () => shop.sql('select id, kind, amount, recorded_at from ledger order by id');
  const before = await entries();

  await shop.must('mergeCustomers', { keepId: 1, duplicateId: 2 });
  expect(await entries()).toEqual(before);
  expect(
    await shop.read(
      'customer',
      1,
      `cardNumber notes phone signInSubject balance videosCheckedOutCount borrowers { id }
    membership { paidThrough } holds { nodes { status } } ledger { totalCount } receipts { totalCount }`,
    ),
  ).toEqual({
    cardNumber: 'NEW',
    notes: 'One\nTwo',
    phone: '555-0102',
    signInSubject: 'two',
    balance: 2200,
    videosCheckedOutCount: 1,
    borrowers: [{ id: borrowerId }],
    membership: { paidThrough: '2024-05-01' },
    holds: { nodes: [{ status: 'READY' }] },
    ledger: { totalCount: 4 },
    receipts: { totalCount: 3 },
  });
  expect([await scan('old'), await scan('kid'), await shop.read('customer', 2, 'id')]).toEqual([
    '1,',
    `1,${borrowerId}`,
    null,
  ]);
  await shop.must('voidReceipt', { id: receiptId });
  expect(await shop.balance()).toBe(2000);
  expect([
    await shop.refusal('restoreCustomer', { id: 2 }),
    await shop.refusal('mergeCustomers', { keepId: 3, duplicateId: 2 }),
    await shop.refusal('mergeCustomers', { keepId: 3, duplicateId: 3 }),
  ]).toEqual(['INVALID_INPUT', 'NOT_FOUND', 'INVALID_INPUT']);
  expect(await shop.refusal('anonymizeCustomer', { id: 2 })).toBe('INVALID_INPUT');
  await edit(1, { cardNumber: 'REPLACED' });
  expect([await scan('old'), await scan('kid')]).toEqual([null, `1,${borrowerId}`]);
  await expect(shop.sql('update ledger set customer_id = 3')).rejects.toThrow('append-only');
});

test('merges race with lending and with each other, and every rental ends on a live account', async () => {
  await shop.setPolicy({ rentalPrice: 100 });
  const videoId = await shop.addVideo({ totalInventory: 20 });
  const lend = (i) => shop.refusal('checkOut', { customerId: 1 + (i % 2), videoId });
  const merge = (keepId) => shop.refusal('mergeCustomers', { keepId, duplicateId: 3 - keepId });
  const [early, merges, late] = await Promise.all([
    times(6, lend),
    Promise.all([merge(1), merge(2)]),
    times(6, lend),
  ]);
  expect(tally(merges)).toEqual({ undefined: 1, NOT_FOUND: 1 });
  const lent = tally([...early, ...late]).undefined;
  expect(await shop.read('customer', merges[0] ? 2 : 1, 'balance videosCheckedOutCount')).toEqual({
    balance: 100 * lent,
    videosCheckedOutCount: lent,
  });
});
