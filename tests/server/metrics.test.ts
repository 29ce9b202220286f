import { expect, test } from '@jest/globals';
import { times } from '../support/client.js';
import { whileLocked } from '../support/database.js';
import { eventually } from '../support/processes.js';
import { openReceiver, subscribe } from '../support/receivers.js';
import { openShop } from '../support/shop.js';
import { socketTo } from '../support/sockets.js';

async function metric(shop, name) {
  const lines = (await shop.get('/metrics')).text.split('\n');
  return Number(lines.find((line) => line.startsWith(`${name} `))?.slice(name.length));
}

test('a full pool shows its busy connections and its queue', async () => {
  const shop = await openShop({ env: { DATABASE_POOL_SIZE: '2' } });
  let adding;
  await whileLocked(shop.databaseUrl, 'customers', async () => {
    adding = times(5, () => shop.addCustomer());
    await eventually(
      async () => (await metric(shop, 'database_pool_waiting{pool="changes"}')) === 3,
    );
    expect(await metric(shop, 'database_connections{pool="changes",state="busy"}')).toBe(2);
  });
  await adding;
  expect(await metric(shop, 'database_connections{pool="changes",state="idle"}')).toBe(2);
});

test('sockets are counted while they are open', async () => {
  const shop = await openShop();
  const socket = socketTo(await shop.listen());
  await socket.watch('holdReady { id }');
  expect(await metric(shop, 'websocket_connections')).toBe(1);
  socket.raw.close();
  await eventually(async () => (await metric(shop, 'websocket_connections')) === 0);
});

test("the outbox's depth and age are reported", async () => {
  const shop = await openShop();
  await subscribe(shop.databaseUrl, await openReceiver(() => 500));
  await times(3, () => shop.addCustomer());
  await shop.sql("update deliveries set created_at = now() - interval '1 hour' where id = 2");
  expect(await metric(shop, 'outbox_depth{channel="webhook"}')).toBe(3);
  expect(await metric(shop, 'outbox_depth{channel="email"}')).toBe(0);
  expect(await metric(shop, 'outbox_oldest_age_seconds{channel="webhook"}')).toBeGreaterThan(3599);
});

test('operations are timed by root field, and never by a name that a client chose', async () => {
  const shop = await openShop();
  await shop.data(
    'query Secret { secret: genres { id } ...More } fragment More on Query { genres { id } plans { id } }',
  );
  await shop.graphql('{ videos(first: -1) { totalCount } }');
  await shop.graphql('{ secret ...Loop } fragment Loop on Query { ...Loop }');
  const count = (field, outcome) =>
    metric(
      shop,
      `graphql_root_field_duration_seconds_count{field="Query.${field}",outcome="${outcome}"}`,
    );
  expect([
    await count('genres', 'ok'),
    await count('plans', 'ok'),
    await count('videos', 'error'),
  ]).toEqual([1, 1, 1]);
  expect((await shop.get('/metrics')).text).not.toMatch(/secret/i);
});
