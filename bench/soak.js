// Runs the Saturday mix on two instances of one store, and then checks the books.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { openDatabase, withSession } from '../dist/platform/db/open.js';
import { checkBooks } from './books.js';
import { rentalChangesIn } from './compare.js';
import { lastIds, samplesOf, sizeAt, storeAt } from './data.js';
import { CONNECTIONS, loaderFor } from './load.js';
import { startReceiver } from './receiver.js';
import { tillScript } from './saturday.js';
import { createPeerSchema, startOurs } from './servers.js';
import { DESKS, followStore } from './subscribers.js';
import { undoTrade } from './trade.js';

const { values: flags } = parseArgs({
  options: { minutes: { type: 'string', default: '10' }, 'data-dir': { type: 'string' } },
});
const minutes = Number(flags.minutes);
const size = sizeAt(1);
const TILLS = CONNECTIONS / 2;

const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

/** Prints each instance's memory, and the events that wait, once a minute. */
async function watch(session, servers) {
  for (let minute = 1; minute <= minutes; minute++) {
    await sleep(60_000);
    const [{ waiting }] = await session.script(
      "select count(*) as waiting from deliveries where status = 'WAITING'",
    );
    const memory = servers.map((server) => `${server.megabytes('VmRSS')} MB`);
    console.log(`Minute ${minute}: ${memory.join(' and ')}, ${waiting} events waiting`);
  }
}

/** A request that was in flight when the run ended is done but not counted, and each till has one at most. */
function checkCount(what, stored, answered, inFlight = CONNECTIONS) {
  console.log(`${what}: ${stored} stored, ${answered} expected`);
  if (stored < answered || stored > answered + inFlight) throw new Error(`${what} do not agree`);
}

async function checkCounts(session, results, receiver) {
  const last = lastIds(size);
  const added = async (table) =>
    (await session.script(`select count(*) from ${table} where id > ${last[table]}`))[0].count;
  const answered = (name) => sum(results.map(({ operations }) => operations[name].count));
  checkCount('Receipts', await added('receipts'), answered('CheckOutItems'));
  checkCount('Rentals', await added('rentals'), 3 * (await added('receipts')), 0);
  checkCount(
    'Audit entries',
    await added('audit_log'),
    answered('CheckOutItems') + answered('CheckIn'),
  );
  checkCount('Events', await added('deliveries'), receiver.received, 0);
}

async function soak(session, url, folder) {
  await createPeerSchema(session);
  await undoTrade(session, size);
  const context = { size, samples: await samplesOf(url) };
  const receiver = await startReceiver(session, url);
  const [servers, desks] = [[], []];
  try {
    const loads = [];
    while (servers.length < 2) servers.push(await startOurs(url));
    await undoTrade(session, size);
    for (const [instance, server] of servers.entries()) {
      desks.push(await followStore(server, DESKS / 2));
      const scripts = Array.from({ length: TILLS }, (_, till) =>
        tillScript(server, instance * TILLS + till, context),
      );
      loads.push(loaderFor(server, scripts, path.join(folder, `soak-${instance}.requests`)));
    }
    const running = Promise.all(loads.map((load) => load(minutes * 60)));
    const [results] = await Promise.all([running, watch(session, servers)]);
    for (const each of desks) await each.heardAll(sum(results.map(rentalChangesIn)));
    await receiver.drained();

    console.log(`${sum(results.map(({ requests }) => requests))} requests, and none failed`);
    console.log(
      `Peak memory: ${servers.map((server) => server.megabytes('VmHWM')).join(' and ')} MB`,
    );
    await checkCounts(session, results, receiver);
    await checkBooks(session);
    console.log('The books balance');
  } finally {
    await Promise.all([...desks, ...servers].map((each) => each.stop()));
    receiver.stop();
  }
}

const folder = flags['data-dir'] ?? mkdtempSync(path.join(tmpdir(), 'video-store-bench-'));
const database = await openDatabase({ dataDir: folder }, 'command');
try {
  const url = await storeAt(database.address.url, 1);
  await withSession({ url }, (session) => soak(session, url, folder));
} finally {
  await database.close();
  if (!flags['data-dir']) rmSync(folder, { recursive: true });
}
