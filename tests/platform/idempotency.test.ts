import { expect, test } from '@jest/globals';
import { times } from '../support/client.js';
import { withRole } from '../support/keys.js';
import { eventually } from '../support/processes.js';
import { openShop } from '../support/shop.js';

const KEY = { 'idempotency-key': 'one' };
const LOAN = { customer_id: 1, video_id: 1 };
const LEND =
  'mutation ($id: ID!) { checkOut(customerId: $id, videoId: 1) { rental { id } userErrors { code } } }';

async function stockedShop(totalInventory = 9) {
  const shop = await openShop({ now: '2024-01-01T00:00:00Z' });
  await shop.addCustomer();
  await shop.addVideo({ totalInventory });
  return { ...shop, rentals: async () => (await shop.sql('select from rentals')).length };
}

test.each([
  ['REST', (client) => client.post('/rentals/check-out', LOAN, KEY)],
  ['GraphQL', (client) => client.graphql(LEND, { id: 1 }, KEY)],
])('simultaneous %s repeats, on two instances, lend once and get one reply', async (_api, send) => {
  const shop = await stockedShop();
  const other = await openShop({ databaseUrl: shop.databaseUrl, now: '2024-01-01T00:00:00Z' });
  const replies = await times(30, (i) => send(i % 2 ? shop : other));
  expect(new Set(replies.map(({ status, text }) => `${status} ${text}`))).toEqual(
    new Set([`200 ${replies[0].text}`]),
  );
  expect(replies.filter(({ headers }) => headers['idempotent-replayed'])).toHaveLength(29);
  expect(await shop.rentals()).toBe(1);
});

test('a repeat may encode its fields differently, but not change them', async () => {
  const shop = await stockedShop();
  const first = await shop.post('/customers', { name: 'A', phone: '1', postal_code: '2' }, KEY);
  const form = { ...KEY, 'content-type': 'application/x-www-form-urlencoded' };
  expect(await shop.post('/customers', 'postal_code=2&phone=1&name=A', form)).toMatchObject({
    status: 201,
    text: first.text,
    headers: { location: '/customers/2' },
  });
  expect(await shop.post('/customers', 'postal_code=2&phone=1&name=B', form)).toMatchObject({
    status: 422,
    body: { code: 'IDEMPOTENCY_KEY_REUSED' },
  });
  expect((await shop.graphql(LEND, { id: 1 }, KEY)).status).toBe(422);
  expect(
    (await shop.post('/rentals/check-out', LOAN, { 'idempotency-key': 'x'.repeat(256) })).status,
  ).toBe(400);
  expect(await shop.rentals()).toBe(0);
});

test('a refusal is a result too', async () => {
  const shop = await stockedShop(0);
  const refused = await shop.post('/rentals/check-out', LOAN, KEY);
  await shop.must('updateVideo', { id: 1, input: { totalInventory: 1 } });
  expect(await shop.post('/rentals/check-out', LOAN, KEY)).toMatchObject({
    status: 400,
    text: refused.text,
  });
});

test('a fault undoes the whole request, and leaves the key free', async () => {
  const shop = await stockedShop();
  const both = `mutation { checkOut(customerId: 1, videoId: 1) { rental { id } }
    createCustomer(input: { name: "Breaks" }) { customer { id } } }`;
  await shop.sql("alter table customers add constraint fault check (name <> 'Breaks')");
  expect((await shop.graphql(both, undefined, KEY)).status).toBe(500);
  expect(await shop.rentals()).toBe(0);
  await shop.sql('alter table customers drop constraint fault');
  expect((await shop.graphql(both, undefined, KEY)).body.errors).toBeUndefined();
  expect(await shop.rentals()).toBe(1);
});

test('keys belong to their caller, and expire after 24 hours', async () => {
  const shop = await stockedShop();
  const [one, another] = [await withRole(shop, 'clerk'), await withRole(shop, 'clerk')];
  const lend = async (client, time) => {
    shop.setTime(time);
    await client.post('/rentals/check-out', LOAN, KEY);
    return shop.rentals();
  };
  expect(await lend(one, '2024-01-01T00:00:00Z')).toBe(1);
  expect(await lend(another, '2024-01-01T00:00:00Z')).toBe(2);
  expect(await lend(one, '2024-01-01T23:59:59Z')).toBe(2);
  expect(await lend(one, '2024-01-02T00:00:00Z')).toBe(3);
  expect(await lend(one, '2024-01-02T00:00:01Z')).toBe(3);
  await eventually(async () => (await shop.sql('select from recorded_replies')).length === 1);
});

test.each([
  ['"k1"', 'k1', 1],
  ['k1', '"k1";v=1', 1],
  ['"a \\"b\\""', 'a "b"', 1],
  ['"k1', 'k1', 2],
])('the keys %s and %s make %i rentals', async (first, second, count) => {
  const shop = await stockedShop();
  for (const key of [first, second])
    expect((await shop.post('/rentals/check-out', LOAN, { 'idempotency-key': key })).status).toBe(
      200,
    );
  expect(await shop.rentals()).toBe(count);
  expect((await shop.post('/rentals/check-out', LOAN, { 'idempotency-key': '""' })).status).toBe(
    400,
  );
});
