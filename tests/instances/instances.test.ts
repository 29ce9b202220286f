// `.ci/instances` starts the PostgreSQL 15 and the PgBouncer that these tests use.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from '@jest/globals';
import { times } from '../support/client.js';
import {
  brokenInvariants,
  newDatabase,
  newFolder,
  query,
  setDefaults,
  waitingLocks,
  whileLocked,
} from '../support/database.js';
import { fixture, succeed } from '../support/files.js';
import { bearer } from '../support/keys.js';
import { eventually, run, serve } from '../support/processes.js';
import { eitherApi, tally } from '../support/races.js';
import { socketTo } from '../support/sockets.js';

const { POSTGRES_15_URL, PGBOUNCER_PORT, PGBOUNCER_SESSION_PORT } = process.env;
if (!POSTGRES_15_URL || !PGBOUNCER_PORT) throw new Error('Run these with npm run test:instances');

const through = (port, direct) => Object.assign(new URL(direct), { port }).href;

const pooled = (direct) => ({
  DATABASE_URL: through(PGBOUNCER_PORT, direct),
  DATABASE_POOLER: 'transaction',
  DATABASE_LISTEN_URL: direct,
});

describe.each([
  ['on PostgreSQL 15', (direct) => ({ DATABASE_URL: direct })],
  ['behind PgBouncer in transaction mode', pooled],
  [
    'behind PgBouncer in session mode',
    (direct) => ({ DATABASE_URL: through(PGBOUNCER_SESSION_PORT, direct) }),
  ],
])('%s', (_name, settingsFor) => {
  test('two instances start together on an empty database, and race for the last copy', async () => {
    const direct = await newDatabase('template0', POSTGRES_15_URL);
    await setDefaults(direct, { default_transaction_isolation: 'repeatable read' });
    expect((await query(direct, 'show server_version'))[0].server_version).toMatch(/^15\./);
    const env = settingsFor(direct);
    const servers = await times(2, () => serve(env));
    await times(10, (i) => servers[i % 2].addCustomer());

    for (let round = 0; round < 10; round++) {
      const videoId = await servers[round % 2].addVideo();
      const outcomes = await times(40, (i) =>
        eitherApi(servers[i % 2], i >> 1, 'checkOut', 1 + (i % 10), videoId),
      );
      expect(tally(outcomes)).toEqual({ OK: 1, OUT_OF_STOCK: 39 });
    }
    const watched = await servers[0].addVideo();
    const feed = await socketTo(servers[0].url).watch(
      `availabilityChanged(videoId: ${watched}) { availableInventory }`,
    );
    await servers[1].lend(1, watched);
    expect(await feed.take()).toEqual({ availableInventory: 0 });

    const video = { title: 'Once', release_date: '2000-01-01', total_inventory: 1 };
    const repeats = await times(10, (i) =>
      servers[i % 2].post('/videos', video, { 'idempotency-key': 'one' }),
    );
    expect(tally(repeats.map(({ body }) => body.id))).toEqual({ 12: 10 });
    expect(await brokenInvariants(direct)).toEqual([]);

    const key = (await succeed(run(['keys', 'create', 'desk', '--role', 'clerk'], env))).trim();
    for (const server of servers)
      expect((await server.get('/customers', bearer(key))).body).toHaveLength(10);
    await succeed(run(['keys', 'revoke', 'desk'], env));
    for (const server of servers)
      await eventually(async () => (await server.get('/videos', bearer(key))).status === 401);
  });

  test('a backup of the embedded database restores, and import and export work', async () => {
    const embedded = { DATA_DIR: newFolder() };
    const direct = await newDatabase('template0', POSTGRES_15_URL);
    await setDefaults(direct, { DateStyle: 'German', TimeZone: 'Asia/Tokyo' });
    await query(direct, 'create schema shop');
    const env = settingsFor(direct);
    const file = `${embedded.DATA_DIR}/shop.backup`;
    await succeed(run(['import', 'videos', fixture('shelf-count.csv')], embedded));
    await succeed(run(['backup', file], embedded));
    await succeed(run(['restore', file], env));
    expect(await succeed(run(['export', 'videos'], env))).toBe(
      await succeed(run(['export', 'videos'], embedded)),
    );
    await succeed(run(['import', 'customers', fixture('members.csv')], env));
    expect(await succeed(run(['import', 'rentals', fixture('loans.csv')], env))).toMatch(
      /2 rentals added/,
    );
    expect(await succeed(run(['backup', file], env))).toMatch(/Backed up/);
  });

  test("the database's own time limits do not cut an export short", async () => {
    const direct = await newDatabase('template0', POSTGRES_15_URL);
    await setDefaults(direct, { statement_timeout: 200, lock_timeout: 200 });
    const env = settingsFor(direct);
    await succeed(run(['import', 'videos', fixture('shelf-count.csv')], env));
    let exporting;
    await whileLocked(direct, 'videos', async () => {
      exporting = run(['export', 'videos', '--format', 'json'], env);
      await eventually(async () => (await waitingLocks(direct)) > 0);
      await sleep(400);
    });
    expect(JSON.parse(await succeed(exporting))).not.toEqual([]);
  });
});

test('a pooler in transaction mode is noticed without DATABASE_POOLER', async () => {
  const direct = await newDatabase('template0', POSTGRES_15_URL);
  const DATABASE_URL = `${through(PGBOUNCER_PORT, direct)}?pgbouncer=true`;
  const server = await serve({ DATABASE_URL });
  expect(await times(10, () => server.addVideo())).toHaveLength(10);
  await eventually(() => server.stderr.includes('a pooler in transaction mode'));
  const feed = await socketTo(server.url).watch('availabilityChanged { id }');
  expect(JSON.stringify(feed.errors)).toContain('DATABASE_LISTEN_URL');
});

test('a Unix socket can be named in each standard way', async () => {
  const direct = await newDatabase('template0', POSTGRES_15_URL);
  const { port, pathname } = new URL(direct);
  const [{ unix_socket_directories: folder }] = await query(direct, 'show unix_socket_directories');
  for (const DATABASE_URL of [
    `postgres://shop@${pathname}?host=${folder}&port=${port}`,
    `postgres://shop@:${port}${pathname}?host=${folder}`,
    `postgresql://shop@${encodeURIComponent(folder)}:${port}${pathname}`,
  ]) {
    expect(await run(['keys', 'list'], { DATABASE_URL })).toMatchObject({ status: 0 });
  }
});
