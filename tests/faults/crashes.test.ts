import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { connect } from '../../src/platform/db/client.js';
import { clientOf, times } from '../support/client.js';
import { brokenInvariants, newDatabase, newFolder, query } from '../support/database.js';
import {
  embeddedUrl,
  eventually,
  postgresIsStopped,
  postgresPid,
  serve,
} from '../support/processes.js';

const KILLS = 20;
const CLERKS = 8;
const VIDEOS = 3;

test(`${KILLS} kills under load lose no acknowledged write and repeat none`, async () => {
  const DATA_DIR = newFolder();
  const env = { DATA_DIR, LOG_LEVEL: 'warn' };
  let server = await serve(env);
  await times(VIDEOS, () => server.addVideo({ totalInventory: 4 }));
  await server.must('updateStorePolicy', { input: { rentalPrice: 300 } });
  const scanned = await server.addVideo({ totalInventory: 0 });
  await times(CLERKS, (clerk) =>
    server.must('addCopy', { videoId: scanned, barcode: `C${clerk}` }),
  );

  const acknowledged = { customers: [], rentals: [] };
  let [retries, writes, finished] = [0, 0, false];

  /** What a careful client does: sends the same request and key until it gets an answer. */
  async function persist(send) {
    const headers = { 'idempotency-key': crypto.randomUUID() };
    const reply = await eventually(async () => {
      const attempt = await send(server, headers).catch(() => undefined);
      if (attempt && attempt.status !== 503) return attempt;
      retries++;
    });
    expect(reply.status).toBeLessThan(300);
    writes++;
    return reply.body;
  }

  const load = times(CLERKS, async (clerk) => {
    for (let turn = 0; !finished; turn++) {
      const [name, videoId] = [`Clerk ${clerk} turn ${turn}`, 1 + (turn % VIDEOS)];
      const { id } = await persist((it, key) =>
        it.post('/customers', { name, phone: '1', postal_code: '1' }, key),
      );
      acknowledged.customers.push({ id, name });
      const item = turn % 2 ? `barcode: "C${clerk}"` : `videoId: ${videoId}`;
      const lend =
        turn % 3
          ? `mutation { checkOut(customerId: ${id}, ${item}) { rental { id } } }`
          : `mutation { checkOut: checkOutItems(customerId: ${id}, items: [{ ${item} }], payments: [{ tender: CARD, amount: 300 }]) {
            receipt { lines { rental { id } } } } }`;
      const { checkOut } = (await persist((it, key) => it.graphql(lend, undefined, key))).data;
      const rental = checkOut.rental ?? checkOut.receipt?.lines[0].rental;
      await persist((it) => it.get(`/videos/${videoId}/rentals`));
      if (!rental) continue;
      acknowledged.rentals.push({ id: Number(rental.id), customer_id: id });
      await persist((it, key) =>
        turn % 2
          ? it.graphql(`mutation { checkIn(${item}) { rental { id } } }`, undefined, key)
          : it.post('/rentals/check-in', { customer_id: id, video_id: videoId }, key),
      );
    }
  });

  async function kill() {
    for (let count = 0; count < KILLS && !finished; count++) {
      const before = writes;
      await eventually(() => writes > before + 40 + count);
      // By turns: the server, PostgreSQL, and now and then both.
      if (count % 2) process.kill(postgresPid(DATA_DIR), 'SIGKILL');
      if (count % 2 === 0 || count % 5 === 0) {
        await server.stop('SIGKILL');
        server = await serve(env);
      }
    }
    const before = writes;
    await eventually(() => writes > before + 40);
  }
  await Promise.all([load, kill()].map((work) => work.finally(() => (finished = true))));

  const url = embeddedUrl(DATA_DIR);
  const byId = (rows) => rows.toSorted((a, b) => a.id - b.id);
  expect(retries).toBeGreaterThan(KILLS);
  expect(await query(url, 'select id, name from customers order by id')).toEqual(
    byId(acknowledged.customers),
  );
  expect(await query(url, 'select id, customer_id from rentals order by id')).toEqual(
    byId(acknowledged.rentals),
  );
  expect(
    await query(
      url,
      "select rental_id as id, customer_id from ledger where kind = 'CHARGE' order by 1",
    ),
  ).toEqual(byId(acknowledged.rentals));
  expect(await query(url, 'select id from rentals where returned_at is null')).toEqual([]);
  expect(await brokenInvariants(url)).toEqual([]);
  await server.stop();
  expect(postgresIsStopped(DATA_DIR)).toBe(true);
}, 400_000);

test('while the database is down requests get 503, and service returns by itself', async () => {
  const DATABASE_URL = await newDatabase();
  const server = await serve({ DATABASE_URL });
  const name = new URL(DATABASE_URL).pathname.slice(1);
  const admin = (text) => query(process.env.TEST_POSTGRES_URL, text);
  await admin(`alter database ${name} allow_connections false`);
  await admin(
    `select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = '${name}'`,
  );

  const down = { status: 503, headers: { 'retry-after': '1' } };
  for (const pause of [0, 2500]) {
    await sleep(pause);
    expect(await server.get('/videos')).toMatchObject({
      ...down,
      body: { errors: ['Service Unavailable'], code: 'DATABASE_UNAVAILABLE' },
    });
    expect(await server.graphql('{ videos { totalCount } }')).toMatchObject(down);
    expect(await server.get('/readyz')).toMatchObject(down);
    expect((await server.get('/healthz')).status).toBe(200);
  }
  await admin(`alter database ${name} allow_connections true`);
  await eventually(async () => (await server.get('/readyz')).status === 200);
  expect(await server.addVideo()).toBe(1);
});

test('a database that hangs gets 503 too', async () => {
  const DATA_DIR = newFolder();
  const server = await serve({ DATA_DIR, STATEMENT_TIMEOUT_MS: '1000' });
  await server.addVideo();
  const backends = await query(
    embeddedUrl(DATA_DIR),
    "select pid from pg_stat_activity where application_name = 'video-store' and pid <> pg_backend_pid()",
  );
  const pids = [postgresPid(DATA_DIR), ...backends.map(({ pid }) => pid)];
  for (const pid of pids) process.kill(pid, 'SIGSTOP');
  try {
    const replies = await Promise.all([server.get('/videos/1'), server.get('/readyz')]);
    expect(replies.map(({ status }) => status)).toEqual([503, 503]);
  } finally {
    for (const pid of pids) process.kill(pid, 'SIGCONT');
  }
  await eventually(async () => (await server.get('/videos/1')).status === 200);
});

test('SIGTERM drops no request in flight', async () => {
  const DATA_DIR = newFolder();
  const server = await serve({ DATA_DIR, DATABASE_POOL_SIZE: '8' });
  const [customerId, videoId] = [
    await server.addCustomer(),
    await server.addVideo({ totalInventory: 8 }),
  ];
  const url = embeddedUrl(DATA_DIR);
  const blocker = connect({ url });
  let lending;
  await blocker.begin(async (tx) => {
    await tx`select from customers for update`;
    lending = times(8, () =>
      server.with({ 'idempotency-key': crypto.randomUUID() }).lend(customerId, videoId),
    );
    await eventually(
      async () => (await query(url, 'select from pg_locks where not granted')).length === 8,
    );
    server.child.kill('SIGTERM');
    await eventually(() =>
      clientOf(server.url)
        .get('/healthz')
        .then(
          () => false,
          () => true,
        ),
    );
  });
  await blocker.end();
  expect(await lending).toHaveLength(8);
  expect((await server.finished).status).toBe(0);
  expect(postgresIsStopped(DATA_DIR)).toBe(true);
});
