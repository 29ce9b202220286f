import { beforeAll, expect, test } from '@jest/globals';
import { times } from '../../support/client.js';
import { eitherApi, racingShop, sometimesKeyed, tally } from '../../support/races.js';

const shop = racingShop();
beforeAll(() => times(20, () => shop.addCustomer()));
const checkOut = (i, videoId) => eitherApi(shop, i, 'checkOut', (i % 20) + 1, videoId);
const checkIn = (i, videoId) => eitherApi(shop, i, 'checkIn', (i % 20) + 1, videoId);

test('of 200 simultaneous check-outs of 3 copies, exactly 3 succeed', async () => {
  const videoId = await shop.addVideo({ totalInventory: 3 });
  expect(tally(await times(200, (i) => checkOut(i, videoId)))).toEqual({
    OK: 3,
    OUT_OF_STOCK: 197,
  });
});

test('scans out and in race over two copies, and each rental closes once', async () => {
  const videoId = await shop.addVideo({ totalInventory: 2 });
  const { nodes } = (await shop.read('video', videoId, 'copies { nodes { barcode } }')).copies;
  const scan = async (i, name, args) => {
    const { barcode } = nodes[i % 2];
    return `${name} ${(await sometimesKeyed(shop, i).mutate(name, { barcode, ...args })).codes[0] ?? 'OK'}`;
  };
  const outcomes = await times(60, async (i) => [
    await scan(i, 'checkOut', { customerId: (i % 20) + 1 }),
    await scan(i, 'checkIn', {}),
  ]);
  const lent = (await shop.read('video', videoId, 'rentals { totalCount }')).rentals.totalCount;
  expect(tally(outcomes.flat())).toEqual({
    'checkOut OK': lent,
    'checkOut OUT_OF_STOCK': 60 - lent,
    'checkIn OK': lent,
    'checkIn NO_OPEN_RENTAL': 60 - lent,
  });
});

test('none is refused while a copy stays on the shelf', async () => {
  const videoId = await shop.addVideo({ totalInventory: 100 });
  expect(tally(await times(100, (i) => checkOut(i, videoId)))).toEqual({ OK: 100 });
});

test('simultaneous check-ins close each rental once', async () => {
  const videoId = await shop.addVideo({ totalInventory: 3 });
  const rentals = await times(3, () => shop.lend(1, videoId));
  const outcomes = await times(60, async (i) => {
    if (i % 4 < 2) return eitherApi(shop, i, 'checkIn', 1, videoId);
    const { id, copy } = rentals[i % 3];
    const by = i % 2 ? { rentalId: id } : { barcode: copy.barcode };
    return (await shop.mutate('checkIn', by)).codes[0] ?? 'OK';
  });
  expect(tally(outcomes)).toEqual({ OK: 3, NO_OPEN_RENTAL: 57 });
});

test('check-outs and check-ins cross over customers and videos', async () => {
  const videos = await times(3, () => shop.addVideo({ totalInventory: 40 }));
  const outcomes = await times(120, async (i) => [
    await checkOut(i, videos[i % 3]),
    await checkIn(i, videos[i % 3]),
  ]);
  expect(tally(outcomes.flat())).toEqual({ OK: 240 });
});

test('an inventory cut never takes a copy that a check-out won', async () => {
  for (let round = 0; round < 10; round++) {
    const id = await shop.addVideo({ totalInventory: 8 });
    const cut = async () =>
      (await shop.mutate('updateVideo', { id, input: { totalInventory: 4 } })).codes[0] ?? 'CUT';
    const outcomes = tally(await times(11, (i) => (i === round ? cut() : checkOut(i, id))));
    expect(outcomes).toEqual(
      outcomes.CUT
        ? { CUT: 1, OK: 4, OUT_OF_STOCK: 6 }
        : { INVALID_INPUT: 1, OK: 8, OUT_OF_STOCK: 2 },
    );
  }
});

test.each(['Customer', 'Video'])('a %s is either deleted or lent, never both', async (Type) => {
  for (let round = 0; round < 10; round++) {
    const [customerId, videoId] = [
      await shop.addCustomer(),
      await shop.addVideo({ totalInventory: 4 }),
    ];
    const id = Type === 'Video' ? videoId : customerId;
    const remove = async () => (await shop.mutate(`delete${Type}`, { id })).codes[0] ?? 'DELETED';
    const outcomes = await times(5, (i) =>
      i === round % 5 ? remove() : eitherApi(shop, round, 'checkOut', customerId, videoId),
    );
    expect([
      { DELETED: 1, NOT_FOUND: 4 },
      { HAS_OPEN_RENTALS: 1, OK: 4 },
    ]).toContainEqual(tally(outcomes));
  }
});

test('videos that name the same new genres at once share them', async () => {
  const genres = ['Noir', 'Western', 'Musical'];
  await times(12, (i) => shop.addVideo({ genres: i % 2 ? genres : genres.toReversed() }));
  const { genres: found } = await shop.data('{ genres { videos { totalCount } } }');
  expect(found).toEqual(Array(3).fill({ videos: { totalCount: 12 } }));
});

test('returns, holds, cancellations and walk-ins race, and the queue is served in order', async () => {
  const videoId = await shop.addVideo({ totalInventory: 3 });
  const rentals = await times(3, () => shop.lend(20, videoId));
  const placed = await times(20, (i) =>
    shop.mutate('placeHold', { customerId: 1 + (i % 10), videoId }, 'hold { id }'),
  );
  expect(tally(placed.map(({ codes }) => codes[0] ?? 'OK'))).toEqual({ OK: 10, DUPLICATE: 10 });
  const line = placed.flatMap(({ hold }) => hold?.id ?? []).sort((a, b) => a - b);

  const [walkIns] = await Promise.all([
    times(40, async (i) => {
      const wanted = i % 2 ? { videoId } : { barcode: rentals[i % 3].copy.barcode };
      return (
        (await shop.mutate('checkOut', { customerId: 11 + (i % 9), ...wanted })).codes[0] ?? 'OK'
      );
    }),
    ...rentals.map(({ id }) => shop.must('checkIn', { rentalId: id })),
    shop.must('cancelHold', { id: line[0] }),
    shop.must('cancelHold', { id: line[2] }),
    shop.must('addCopy', { videoId }),
  ]);
  expect(walkIns).not.toContain('OK');
  const { holds } = await shop.read('video', videoId, 'holds(status: READY) { nodes { id } }');
  expect(holds.nodes.map(({ id }) => id)).toEqual([line[1], line[3], line[4], line[5]]);
});

test('customers who hold the same videos leave at once', async () => {
  const videos = await times(3, () => shop.addVideo());
  const customers = await times(8, () => shop.addCustomer());
  await times(24, (i) =>
    shop.must('placeHold', { customerId: customers[i % 8], videoId: videos[i % 3] }),
  );
  await times(8, (i) =>
    shop.must(i % 2 ? 'deleteCustomer' : 'anonymizeCustomer', { id: customers[i] }),
  );
  for (const id of videos)
    expect(await shop.read('video', id, 'availableInventory')).toEqual({ availableInventory: 1 });
});

test('limits and balances hold under simultaneous requests', async () => {
  const customerId = await shop.addCustomer();
  const videos = await times(4, () => shop.addVideo({ totalInventory: 9 }));
  await shop.must('updateStorePolicy', { input: { maxOpenRentals: 2, replacementFee: 500 } });
  const race = async (name, args) =>
    tally(await times(12, async () => (await shop.mutate(name, args)).codes[0] ?? 'OK'));
  try {
    expect(
      tally(await times(24, (i) => eitherApi(shop, i, 'checkOut', customerId, videos[i % 4]))),
    ).toEqual({ OK: 2, RENTAL_LIMIT: 22 });
    const rentalId = (await shop.read('customer', customerId, 'rentals { nodes { id } }')).rentals
      .nodes[0].id;
    expect(await race('renewRental', { rentalId })).toEqual({ OK: 2, RENEWAL_LIMIT: 10 });
    expect(await race('reportLost', { rentalId })).toEqual({ OK: 1, NO_OPEN_RENTAL: 11 });
    expect(await race('recordPayment', { customerId, amount: 100 })).toEqual({
      OK: 5,
      INVALID_INPUT: 7,
    });
  } finally {
    await shop.must('updateStorePolicy', { input: { maxOpenRentals: null } });
  }
});

test.each([false, true])(
  'a fault in one check-out does not fail those that share its commit (keys: %s)',
  async (keyed) => {
    const videoId = await shop.addVideo({ totalInventory: 20 });
    await shop.sql('alter table rentals add constraint fault check (customer_id <> 7) not valid');
    const replies = await times(20, (i) =>
      shop.post(
        '/rentals/check-out',
        { customer_id: i + 1, video_id: videoId },
        keyed ? { 'idempotency-key': `fault ${i}` } : {},
      ),
    );
    await shop.sql('alter table rentals drop constraint fault');
    expect(replies.map(({ status }) => status)).toEqual(
      replies.map((_, i) => (i === 6 ? 500 : 200)),
    );
    const left = replies.flatMap(({ body }) => body.available_inventory ?? []);
    expect(left.sort((a, b) => a - b)).toEqual(Array.from({ length: 19 }, (_, i) => i + 1));
    shop.logs.length = 0;
  },
);

test('baskets sent with idempotency keys, in opposite orders, do not deadlock', async () => {
  const videos = await times(2, () => shop.addVideo({ totalInventory: 20 }));
  const replies = await times(12, (i) => {
    const lend = (name, video) =>
      `${name}: checkOut(customerId: ${i + 1}, videoId: ${video}) { userErrors { code } }`;
    return shop.graphql(
      `mutation { ${lend('a', videos[i % 2])} ${lend('b', videos[1 - (i % 2)])} }`,
      undefined,
      { 'idempotency-key': `basket ${i}` },
    );
  });
  expect(replies.map(({ body }) => body)).toEqual(
    Array(12).fill({ data: { a: { userErrors: [] }, b: { userErrors: [] } } }),
  );
});
