import { describe, expect, test } from '@jest/globals';
import { sharedShop } from '../../support/shop.js';

const shop = sharedShop();
const stock = (id) => shop.read('video', id, 'totalInventory availableInventory');

async function lent(totalInventory = 1) {
  shop.setTime('2024-03-01T12:00:00Z');
  const [customerId, videoId] = [await shop.addCustomer(), await shop.addVideo({ totalInventory })];
  return { customerId, videoId, rental: await shop.lend(customerId, videoId) };
}

describe('check-out and check-in', () => {
  test('both histories keep a returned rental, with its two times', async () => {
    const { customerId, videoId } = await lent();
    shop.setTime('2024-03-03T09:30:00Z');
    await shop.must('checkIn', { customerId, videoId });

    const history = 'rentals(status: RETURNED) { nodes { checkedOutAt dueDate returnedAt } }';
    const nodes = [
      {
        checkedOutAt: '2024-03-01T12:00:00.000Z',
        dueDate: '2024-03-08',
        returnedAt: '2024-03-03T09:30:00.000Z',
      },
    ];
    expect(await shop.read('customer', customerId, history)).toEqual({ rentals: { nodes } });
    expect(await shop.read('video', videoId, history)).toEqual({ rentals: { nodes } });
    expect(await stock(videoId)).toEqual({ totalInventory: 1, availableInventory: 1 });
  });

  test('of several copies, check-in closes the one due first', async () => {
    const { customerId, videoId } = await lent(2);
    shop.setTime('2024-02-20T12:00:00Z');
    const dueFirst = await shop.lend(customerId, videoId);
    const { rental } = await shop.must('checkIn', { customerId, videoId }, 'rental { id }');
    expect(rental.id).toBe(dueFirst.id);
  });

  test('a barcode lends and returns that very copy', async () => {
    const { customerId, rental } = await lent(3);
    const { barcode } = rental.copy;
    expect((await shop.mutate('checkOut', { customerId, barcode })).codes).toEqual([
      'OUT_OF_STOCK',
    ]);
    await shop.must('checkIn', { barcode });
    expect((await shop.mutate('checkIn', { barcode })).codes).toEqual(['NO_OPEN_RENTAL']);
    const again = await shop.must('checkOut', { customerId, barcode }, 'rental { copy { id } }');
    expect(again.rental.copy.id).toBe(rental.copy.id);
  });

  test('a return is backdated only to between the check-out and now', async () => {
    const { rental } = await lent();
    shop.setTime('2024-03-05T12:00:00Z');
    const at = (returnedAt) =>
      shop.mutate('checkIn', { rentalId: rental.id, returnedAt }, 'rental { returnedAt }');
    for (const time of ['2024-03-01T11:59:59Z', '2024-03-05T12:00:01Z']) {
      expect((await at(time)).userErrors).toMatchObject([{ field: 'returnedAt' }]);
    }
    expect((await at('2024-03-02T01:00:00+02:00')).rental.returnedAt).toBe(
      '2024-03-01T23:00:00.000Z',
    );
  });

  test('a request that names nothing, or two things, is refused', async () => {
    const { customerId, videoId, rental } = await lent(2);
    const refusals = [
      ['checkOut', { customerId }, 'INVALID_INPUT'],
      ['checkOut', { customerId, videoId, barcode: 'x' }, 'INVALID_INPUT'],
      ['checkOut', { customerId: 999_999, videoId }, 'NOT_FOUND'],
      ['checkOut', { customerId, videoId: 'x' }, 'NOT_FOUND'],
      ['checkOut', { customerId, barcode: 'x' }, 'NOT_FOUND'],
      ['checkIn', { customerId }, 'INVALID_INPUT'],
      ['checkIn', { customerId, videoId, rentalId: rental.id }, 'INVALID_INPUT'],
      ['checkIn', { rentalId: 999_999 }, 'NOT_FOUND'],
    ];
    for (const [name, args, code] of refusals) {
      expect([args, (await shop.mutate(name, args)).codes]).toEqual([args, [code]]);
    }
  });
});

test('inventory grows and shrinks, but not below what is rented', async () => {
  const { videoId: id } = await lent(3);
  const set = (totalInventory, title) =>
    shop.mutate('updateVideo', { id, input: { totalInventory, title } });
  await set(10_000);
  expect(await stock(id)).toEqual({ totalInventory: 10_000, availableInventory: 9999 });
  await set(2);
  expect((await set(0, 'Half written')).userErrors).toMatchObject([{ field: 'totalInventory' }]);
  expect(await stock(id)).toEqual({ totalInventory: 2, availableInventory: 1 });
  expect(await shop.read('video', id, 'title')).toEqual({ title: 'Test Video' });
});

test.each(['Customer', 'Video'])('a deleted %s keeps its open rentals', async (Type) => {
  const type = Type.toLowerCase();
  const { videoId, rental, customerId } = await lent(2);
  const id = { customer: customerId, video: videoId }[type];
  expect((await shop.mutate(`delete${Type}`, { id })).codes).toEqual(['HAS_OPEN_RENTALS']);
  await shop.must(`delete${Type}`, { id, force: true });

  expect(await shop.read(type, id, 'id')).toBeNull();
  expect((await shop.get(`/${type}s`)).body.map((record) => record.id)).not.toContain(id);
  expect((await shop.mutate('checkOut', { customerId, videoId })).codes).toEqual(['NOT_FOUND']);
  shop.setTime('2024-04-01T00:00:00Z');
  expect((await shop.get('/rentals/overdue')).body).toContainEqual(
    expect.objectContaining({ video_id: videoId, name: 'Test Customer', title: 'Test Video' }),
  );

  await shop.must('checkIn', { rentalId: rental.id });
  await shop.must(`restore${Type}`, { id });
  expect(await shop.read(type, id, 'id')).toEqual({ id: String(id) });
  expect(await stock(videoId)).toEqual({ totalInventory: 2, availableInventory: 2 });
});

test.each([
  [
    'rentals_one_open_per_copy',
    `insert into rentals (customer_id, video_id, copy_id, checked_out_at, due_date)
     select customer_id, video_id, copy_id, checked_out_at, due_date from rentals where id = $1`,
  ],
  [
    'rentals_returned_after_check_out',
    `update rentals set returned_at = '2000-01-01' where id = $1`,
  ],
  [
    'videos_counts_add_up',
    'update videos set available_inventory = -1 where id = (select video_id from rentals where id = $1)',
  ],
])('PostgreSQL itself enforces %s', async (constraint, write) => {
  const { rental } = await lent();
  await expect(shop.sql(write, [rental.id])).rejects.toMatchObject({ constraint_name: constraint });
});
