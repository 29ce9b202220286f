import { describe, expect, test } from '@jest/globals';
import { withSession } from '../../../src/platform/db/open.js';
import { counterShop } from '../../support/counter.js';
import { eventually } from '../../support/processes.js';

const shop = counterShop();
const someoneWaits = () =>
  eventually(async () => {
    const waiting = await shop.sql(
      "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'",
    );
    return waiting.length > 0;
  });

/** Holds `lock` while `request` waits for it and another till works, and then runs `change`. */
async function whileLocked(lock, request, otherTill, change = 'select') {
  let reply;
  await withSession({ url: shop.databaseUrl }, (session) =>
    session.transaction(async (tx) => {
      await tx.script(`${lock} for no key update`);
      reply = request();
      await someoneWaits();
      await otherTill();
      await tx.script(change);
    }),
  );
  return reply;
}

describe.each([
  ['without a key', () => shop],
  ['with a key', () => shop.with({ 'idempotency-key': crypto.randomUUID() })],
])('%s', (_name, client) => {
  const otherTill = async () => client().lend(3, await shop.addVideo());

  test.each([
    ['customer', 'select from customers where id = 1', 'select', []],
    [
      'customer',
      'select from customers where id = 1',
      'update customers set deleted_at = now() where id = 1',
      ['NOT_FOUND'],
    ],
    [
      'video',
      'select from videos where id = 1',
      "update copies set status = 'DAMAGED' where id = 1",
      ['OUT_OF_STOCK'],
    ],
  ])(
    'a check-out that meets a locked %s waits alone, then decides afresh',
    async (_row, lock, change, codes) => {
      const checkOut = () => client().mutate('checkOut', { customerId: 1, videoId: 1 });
      expect((await whileLocked(lock, checkOut, otherTill, change)).codes).toEqual(codes);
      expect(await shop.sql('select from rentals where customer_id = 1')).toHaveLength(
        1 - codes.length,
      );
    },
  );

  test('a scan closes the rental that the copy has when the wait ends', async () => {
    const { copy } = await shop.lend(1, 1);
    const lentAgain = `update rentals set returned_at = checked_out_at where id = 1;
      insert into rentals (customer_id, video_id, copy_id, checked_out_at, due_date)
      select 2, 1, 1, checked_out_at, due_date from rentals where id = 1`;
    const scan = () =>
      client().must('checkIn', { barcode: copy.barcode }, 'rental { customer { id } }');
    const { rental } = await whileLocked(
      'select from videos where id = 1',
      scan,
      otherTill,
      lentAgain,
    );
    expect(rental.customer.id).toBe('2');
  });
});
