import { expect, test } from '@jest/globals';
import { times } from '../../support/client.js';
import { counterShop, march } from '../../support/counter.js';
import { asCustomer, bearer, withRole } from '../../support/keys.js';
import { eventually } from '../../support/processes.js';
import { openShop } from '../../support/shop.js';
import { socketTo } from '../../support/sockets.js';

const shop = counterShop({ env: { CUSTOMER_RATE_LIMIT: '1000', FAILED_KEY_LIMIT: '1000' } });
const statusOf = async (client) => (await client.graphql('{ me { id } }')).status;

test('a token acts as its customer until it expires', async () => {
  const { token, expiresAt } = await shop.must(
    'createCustomerToken',
    { customerId: 2 },
    'token expiresAt',
  );
  expect([token, expiresAt]).toEqual([expect.stringMatching(/^vsc_[\w-]{43}$/), march(1, '13:00')]);
  const customer = shop.with(bearer(token));
  expect(await shop.data('{ me { id } }')).toEqual({ me: null });
  shop.setTime(march(1, '12:59'));
  expect(await customer.data('{ me { id } }')).toEqual({ me: { id: '2' } });
  shop.setTime(expiresAt);
  expect(await statusOf(customer)).toBe(401);

  await asCustomer(shop, 2);
  expect(await shop.sql('select from customer_tokens')).toHaveLength(1);
});

test.each([
  [{ customerId: 1, minutes: 0 }, 'INVALID_INPUT', 'minutes'],
  [{ customerId: 1, minutes: 43_201 }, 'INVALID_INPUT', 'minutes'],
  [{ customerId: 99 }, 'NOT_FOUND', 'customerId'],
])('%j makes no token', async (args, code, field) => {
  expect(await shop.mutate('createCustomerToken', args, 'token')).toMatchObject({
    token: null,
    userErrors: [{ code, field }],
  });
});

test("revoking, deleting and anonymising each end that customer's tokens at once", async () => {
  const clients = await Promise.all([1, 1, 2, 3, 4].map((id) => asCustomer(shop, id)));
  await shop.must('revokeCustomerTokens', { customerId: 1 });
  await shop.must('deleteCustomer', { id: 2 });
  await shop.must('anonymizeCustomer', { id: 3 });
  expect(await Promise.all(clients.map(statusOf))).toEqual([401, 401, 401, 401, 200]);
  expect(await shop.refusal('createCustomerToken', { customerId: 2 })).toBe('NOT_FOUND');

  await shop.must('revokeCustomerTokens', { customerId: 2 });
  expect(await shop.sql('select customer_id from customer_tokens')).toEqual([{ customer_id: 4 }]);
});

test('a token is stored and logged nowhere, even with an Idempotency-Key', async () => {
  const staff = shop.with({ 'idempotency-key': 'once' });
  const [first, second] = [
    await asCustomer(shop, 1, { staff }),
    await asCustomer(shop, 1, { staff }),
  ];
  expect([await statusOf(first), await statusOf(second)]).toEqual([200, 200]);
  const mixed = await staff.graphql(
    'mutation { ... { createCustomerToken(customerId: 1) { token } } placeHold(customerId: 1, videoId: 1) { hold { id } } }',
  );
  expect([mixed.status, mixed.text]).toEqual([400, expect.stringContaining('never stored')]);

  const tables = await shop.sql("select tablename from pg_tables where schemaname = 'public'");
  const rows = await shop.sql(
    tables.map(({ tablename }) => `select t::text from ${tablename} t`).join(' union all '),
  );
  for (const { token } of [first, second])
    expect(JSON.stringify([rows, shop.logs])).not.toContain(token.slice(4));
});

test("a customer's Idempotency-Keys are theirs alone, with any of their tokens", async () => {
  const send = async (client) => {
    const { headers, body } = await client.graphql(
      'mutation { placeHold(customerId: 1, videoId: 1) { hold { id } userErrors { code } } }',
      undefined,
      { 'idempotency-key': 'same' },
    );
    const { hold, userErrors } = body.data.placeHold;
    return [hold?.id ?? userErrors[0].code, headers['idempotent-replayed']];
  };
  expect(await send(await asCustomer(shop, 1))).toEqual(['1', undefined]);
  expect(await send(await asCustomer(shop, 1))).toEqual(['1', 'true']);
  expect(await send(await asCustomer(shop, 2))).toEqual(['NOT_FOUND', undefined]);
  expect(await send(shop)).toEqual(['DUPLICATE', undefined]);
});

test('a socket closes when its token expires or is revoked', async () => {
  const url = await shop.listen();
  const open = async (customerId, minutes) => {
    const { token } = await asCustomer(shop, customerId, { minutes });
    const socket = socketTo(url, { connectionParams: bearer(token) });
    return Object.assign(socket, { feed: await socket.watch('availabilityChanged { id }') });
  };
  const [expiring, revoked, lasting] = [await open(1, 5), await open(2, 60), await open(3, 60)];
  shop.setTime(march(1, '12:05'));
  await shop.must('revokeCustomerTokens', { customerId: 2 });
  for (const socket of [expiring, revoked])
    expect((await eventually(() => socket.ended)).code).toBe(4403);
  await shop.lend(4, 1);
  expect(await lasting.feed.take()).toEqual({ id: '1' });
});

test('a customer can have ten sockets', async () => {
  const url = await shop.listen();
  const open = async (customerId) => {
    const socket = socketTo(url, {
      connectionParams: bearer((await asCustomer(shop, customerId)).token),
    });
    await socket.watch('availabilityChanged { id }');
    return socket;
  };
  const sockets = [...(await times(10, () => open(1))), await open(2)];
  const extra = await open(1);
  expect(extra.ended).toMatchObject({ code: 1013, reason: expect.stringContaining('10 sockets') });
  expect(sockets.filter(({ ended }) => ended)).toEqual([]);
});

test('each customer has one rate limit for all their tokens, and bad tokens are limited', async () => {
  const closed = await openShop({ env: { CUSTOMER_RATE_LIMIT: '1', FAILED_KEY_LIMIT: '1' } });
  const staff = await withRole(closed, 'clerk');
  await times(2, () => staff.addCustomer());
  const clients = await Promise.all([1, 1, 2].map((id) => asCustomer(closed, id, { staff })));
  const [first, second, other] = await Promise.all(clients.map(statusOf));
  expect([[first, second].sort(), other, await statusOf(staff)]).toEqual([[200, 429], 200, 200]);
  expect((await times(2, () => statusOf(closed.with(bearer('vsc_wrong'))))).sort()).toEqual([
    401, 429,
  ]);
});
