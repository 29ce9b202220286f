import { once } from 'node:events';
import { createConnection } from 'node:net';

import { describe, expect, test } from '@jest/globals';
import { getIntrospectionQuery } from 'graphql';
import { connect } from '../../src/platform/db/client.js';
import { times } from '../support/client.js';
import { bearer, withRole } from '../support/keys.js';
import { eventually } from '../support/processes.js';
import { openShop, sharedShop } from '../support/shop.js';

const repeat = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join(' ');

describe('with the default limits', () => {
  const shop = sharedShop();
  const threeLevels = (size) => `customers(first: ${size}) { totalCount edges { cursor node { name
    rentals(last: ${size}) { edges { node { video { title
      rentals(first: ${size}) { pageInfo { endCursor } edges { node { dueDate customer { name } copy { barcode } } } }
    } } } } } } }`;

  test.each([
    getIntrospectionQuery({ specifiedByUrl: true, inputValueDeprecation: true }),
    `{ ${threeLevels(25)} }`,
    `{ customers(first: 250) { nodes { name rentals(first: 250) { nodes { __typename id dueDate
      checkedOutAt returnedAt isLost isOverdue daysOverdue lateFee renewalCount } } } } }`,
    `{ ${repeat(20, (i) => `a${i}: videos(filter: { search: "x${i}" }) { nodes { title } }`)} }`,
    `{ ${repeat(50, (i) => `a${i}: videos(filter: { search: null }) { nodes { title } }`)} }`,
    `{ ${repeat(12, (i) => `a${i}: storeReport(from: "${2010 + i}-01-01", to: "${2010 + i}-12-31") { paid }`)} }`,
  ])('what a front end sends passes (%#)', async (query) =>
    expect((await shop.graphql(query)).body.errors).toBeUndefined(),
  );

  test.each([
    ['MAX_TOKENS', `{ video(id: [${repeat(6000, () => 1)}]) { id } }`],
    ['MAX_TOKENS', `{ video(id: 1) { ${repeat(2000, () => 'id')} } }`],
    [
      'MAX_TOKENS',
      `{ ...F0 } ${repeat(60, (i) => `fragment F${i} on Query { ...F${i + 1} ...F${i + 1} }`)} fragment F60 on Query { __typename }`,
    ],
    [
      'MAX_DEPTH',
      `{ rental(id: 1) { ${repeat(7, () => 'video { rentals(first: 1) { nodes {')} id ${'}'.repeat(21)} } }`,
    ],
    ['MAX_ALIASES', `{ ${repeat(51, (i) => `a${i}: video(id: 1) { id }`)} }`],
    [
      'MAX_ALIASES',
      `{ ${repeat(8, (i) => `a${i}: video(id: 1) { ...F }`)} } fragment F on Video { ${repeat(8, (i) => `b${i}: id`)} }`,
    ],
    [
      'MAX_ALIASES',
      `{ ...F } fragment F on Query { __schema { ${repeat(6, (i) => `a${i}: types { name }`)} } }`,
    ],
    ['MAX_COST', `{ ${threeLevels(100)} }`],
    ['MAX_COST', `query ($n: Int) { ${threeLevels('$n')} }`, { n: 100 }],
    ['MAX_COST', `query ($n: Int = 100) { ${threeLevels('$n')} }`],
    ['MAX_COST', `query ($toString: Int = 100) { ${threeLevels('$toString')} }`],
    [
      'MAX_COST',
      '{ storeReport(top: 100) { topVideos { video { rentals(first: 250) { nodes { video { genres { id } } } } } } } }',
    ],
    ['MAX_COST', `{ ${repeat(50, (i) => `a${i}: storeReport { paid }`)} }`],
    [
      'MAX_COST',
      `query ($d: Date = "2010-01-01") { ${repeat(5, (i) => `a${i}: storeReport(from: $d) { paid }`)} }`,
    ],
    [
      'MAX_COST',
      `query ($f: CustomerFilter) { ${repeat(50, (i) => `a${i}: customers(filter: $f) { totalCount }`)} }`,
      { f: { search: 'x' } },
    ],
    [
      'MAX_COST',
      `{ ${repeat(50, (i) => `a${i}: videos(filter: { search: "x" }) { totalCount }`)} }`,
    ],
    [
      'MAX_COST',
      `{ videos(first: 250) { nodes { copies(first: 250) { nodes { ${repeat(50, (i) => `a${i}: __typename`)} } } } } }`,
    ],
    ['MAX_TOKENS', `${'\n'.repeat(20_000)}{ __typename }`],
    ['MAX_COST', `{ a: videos(first: -99999999) { nodes { id } } ${threeLevels(100)} }`],
  ])('%s is named, and no SQL runs (%#)', async (...[limit, query, variables]) => {
    shop.statements.length = 0;
    const { status, body } = await shop.graphql(query, variables);
    expect([status, body.errors]).toMatchObject([
      400,
      [{ message: expect.stringContaining(limit), extensions: { code: 'LIMIT_EXCEEDED' } }],
    ]);
    expect(shop.statements.filter((text) => /customers|rentals|videos/.test(text))).toEqual([]);
  });

  test('a cycle of fragments is invalid, every time', async () => {
    for (const { body } of await times(2, () =>
      shop.graphql('{ ...A } fragment A on Query { ...A }'),
    )) {
      expect(body.errors[0].extensions.code).toBe('GRAPHQL_VALIDATION_FAILED');
    }
  });

  test('a large body is a 413 on both APIs', async () => {
    const name = 'x'.repeat(1024 * 1024);
    expect(await shop.post('/customers', { name })).toMatchObject({
      status: 413,
      body: {
        errors: ['Payload Too Large'],
        details: expect.stringContaining('MAX_BODY_BYTES (1048576)'),
      },
    });
    expect(await shop.graphql('{ __typename }', { name })).toMatchObject({
      status: 413,
      body: { errors: [{ extensions: { code: 'BODY_TOO_LARGE' } }] },
    });
  });
});

test('each key has its own rate, and bad keys have theirs', async () => {
  const shop = await openShop({ env: { RATE_LIMIT: '5', FAILED_KEY_LIMIT: '2' } });
  const [busy, quiet] = [await withRole(shop, 'catalog'), await withRole(shop, 'catalog')];
  for (const [client, limit, usual] of [
    [busy, 'RATE_LIMIT', 200],
    [shop.with(bearer('bad')), 'FAILED_KEY_LIMIT', 401],
  ]) {
    const replies = await times(60, () => client.get('/videos'));
    expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([usual, 429]));
    expect(replies.find(({ status }) => status === 429)).toMatchObject({
      headers: { 'retry-after': '1' },
      body: { errors: ['Too Many Requests'], details: expect.stringContaining(limit) },
    });
    expect((await quiet.get('/videos')).status).toBe(200);
  }
});

async function whileVideosAreLocked(shop, work) {
  const blocker = connect({ url: shop.databaseUrl });
  await blocker.begin(async (tx) => {
    await tx`lock table videos`;
    await work();
  });
  await blocker.end();
}

test.each([{}, { DATABASE_POOLER: 'transaction' }])(
  'a slow statement is stopped (%j)',
  async (env) => {
    const shop = await openShop({ env: { STATEMENT_TIMEOUT_MS: '500', ...env } });
    await whileVideosAreLocked(shop, async () => {
      expect(await shop.get('/videos')).toMatchObject({
        status: 503,
        body: { code: 'STATEMENT_TIMEOUT' },
      });
      expect((await shop.graphql('{ videos { totalCount } }')).status).toBe(503);
    });
    expect((await shop.get('/videos')).status).toBe(200);
  },
);

test.each(['{ video(id: 1) { id } }', '{ videos { totalCount } }'])(
  'while %s waits for a lock, reads of other tables are answered',
  async (query) => {
    const shop = await openShop();
    await shop.addCustomer();
    let heldUp;
    await whileVideosAreLocked(shop, async () => {
      heldUp = shop.graphql(query);
      const waiting = `select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
      await eventually(async () => (await shop.sql(waiting)).length > 0);
      expect((await shop.get('/customers/1')).status).toBe(200);
    });
    expect((await heldUp).status).toBe(200);
  },
);

test('under overload the server sheds, stays ready, and recovers', async () => {
  const shop = await openShop({ env: { MAX_IN_FLIGHT: '3' } });
  const answered = [];
  let all;
  await whileVideosAreLocked(shop, async () => {
    all = times(10, async () => answered.push(await shop.get('/videos')));
    await eventually(() => answered.length === 7);
    expect((await shop.get('/readyz')).status).toBe(200);
  });
  await all;
  expect(answered.map(({ status }) => status)).toEqual([...Array(7).fill(503), 200, 200, 200]);
  expect(answered[0]).toMatchObject({
    headers: { 'retry-after': '1' },
    body: { details: expect.stringContaining('MAX_IN_FLIGHT') },
  });
  expect((await shop.get('/videos')).status).toBe(200);
});

test('a reader that stalls holds no database connection, and is dropped', async () => {
  const shop = await openShop({ env: { STALL_TIMEOUT_MS: '1500', DATABASE_POOL_SIZE: '1' } });
  await shop.sql(`insert into videos (title, overview, created_at)
    select 'T', repeat('x', 9000), now() from generate_series(1, 5000)`);
  const { port } = new URL(await shop.listen());
  const accepted = once(shop.app.server, 'connection');
  const reader = createConnection(port, '127.0.0.1').on('error', () => undefined);
  reader.write('GET /videos HTTP/1.1\r\nHost: localhost\r\n\r\n');
  const [socket] = await accepted;
  await once(reader, 'readable');

  expect((await shop.get('/videos/1')).status).toBe(200);
  await eventually(() => socket.destroyed);
  expect(socket.bytesWritten).toBeLessThan(5000 * 9000);
  reader.destroy();
});
