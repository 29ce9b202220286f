// Fills a store through a release's own commands and APIs, and saves it for the upgrade test.
// Usage: bash .ci/instances node scripts/release-fixture.js BUILT_RELEASE_FOLDER NAME
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const [release, name] = process.argv.slice(2);
const main = path.resolve(release, 'dist/main.js');
const output = path.resolve('tests/fixtures/releases', name);
const url = process.env.POSTGRES_15_URL;
const cwd = mkdtempSync(path.join(tmpdir(), 'release-fixture-'));
const env = { DATABASE_URL: url, PORT: '0', STORE_TIMEZONE: 'UTC', LOG_LEVEL: 'warn' };

const [FIRST_DAY, LAST_DAY] = ['2024-03-01T12:00:00.123Z', '2024-03-20T12:00:00.456Z'];
const keys = {};
const replies = [];
let now = FIRST_DAY;
let origin;

/** Stops the release's clock, so that weeks can pass between two runs. */
function nodeArguments(args) {
  const clock = `const at = ${Date.parse(now)};
    globalThis.Date = new Proxy(Date, {
      construct: (Real, given) => new Real(...(given.length ? given : [at])),
      get: (Real, key) => (key === 'now' ? () => at : Real[key]),
    });`;
  return ['--import', `data:text/javascript,${encodeURIComponent(clock)}`, main, ...args];
}

const command = (...args) =>
  execFileSync(process.execPath, nodeArguments(args), { cwd, env, encoding: 'utf8' }).trim();

async function whileServing(work) {
  const stdio = ['ignore', 'pipe', 'inherit'];
  const server = spawn(process.execPath, nodeArguments(['serve']), { cwd, env, stdio });
  try {
    origin = /(http:\S+)\/graphql/.exec(await once(server.stdout, 'data'))[1];
    await work();
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}

async function post(route, body, headers) {
  const reply = await fetch(origin + route, {
    method: 'POST',
    body: JSON.stringify(body),
    headers: { 'content-type': 'application/json', ...headers },
  });
  return { status: reply.status, body: await reply.json() };
}

async function mutate(...calls) {
  for (const call of calls) {
    const query = `mutation { result: ${call} { userErrors { message } } }`;
    const { body } = await post('/graphql', { query }, { authorization: `Bearer ${keys.admin}` });
    if (body.data?.result.userErrors.length !== 0)
      throw new Error(`${call}: ${JSON.stringify(body)}`);
  }
}

async function record(key, route, body) {
  const headers = { authorization: `Bearer ${keys.clerk}`, 'idempotency-key': key };
  replies.push({ route, body, headers, reply: await post(route, body, headers) });
}

async function firstDay() {
  await mutate(
    `updateStorePolicy(input: { loanDays: 7, maxRenewals: 2, maxOpenRentals: 9, lateFeePerDay: 100,
      lateFeeCap: 2000, replacementFee: 1500, maxDebt: 9000, holdDays: 2 })`,
    `createCustomer(input: { name: "Zoë O'Neil 🎬", email: "zoe@example.com", phone: "+44 20 7946 0000",
      postalCode: "01234", address: "1 Back\\\\slash St\\n\\tFlat 2", city: "Århus", state: "Jylland" })`,
    ...['Owes', 'In Credit', 'Anonymised', 'Deleted', 'Waits', 'Null'].map(
      (customer) => `createCustomer(input: { name: "${customer}" })`,
    ),
    `createVideo(input: { title: "Amélie", totalInventory: 9, overview: "Says \\"bonjour\\".",
      releaseDate: "2001-04-25", imdbId: "tt0211915", posterUrl: "https://example.com/a.jpg",
      rating: "R", genres: ["Comedy", "Romance"] })`,
    'createVideo(input: { title: "七人の侍", totalInventory: 1, genres: ["Drama"] })',
    'createVideo(input: { title: "Deleted With Labels", totalInventory: 0 })',
    'createVideo(input: { title: "Labels In Two Cases", totalInventory: 0 })',
    'createVideo(input: { title: "Shelf Counted", totalInventory: 5 })',
    ...['GONE-1', 'GONE-2'].map((label) => `addCopy(videoId: 3, barcode: "${label}")`),
    ...['case-a', 'CASE-A'].map((label) => `addCopy(videoId: 4, barcode: "${label}")`),
    'updateCopy(id: 11, input: { status: DAMAGED })',
    'updateCopy(id: 12, input: { barcode: "RELABELLED" })',
    'updateVideo(id: 5, input: { totalInventory: 4 })',
    'updateCopy(id: 13, input: { status: DAMAGED })',
    // Rentals 1 to 7.
    ...[1, 2, 2, 3, 4, 5].map((id) => `checkOut(customerId: ${id}, videoId: 1)`),
    'checkOut(customerId: 1, barcode: "GONE-1")',
    'renewRental(rentalId: 1)',
    'checkIn(rentalId: 5)',
    // Hold 1 is left to expire, 2 is cancelled, and 3 is collected as rental 8.
    ...[6, 7, 1].map((id) => `placeHold(customerId: ${id}, videoId: 1)`),
    'cancelHold(id: 2)',
    'checkOut(customerId: 1, videoId: 1)',
  );
}

async function lastDay() {
  await mutate(
    // Charges 1 to 4: two late fees, a replacement, and the fee that customer 3 pays.
    'checkIn(rentalId: 2)',
    'reportLost(rentalId: 3)',
    'renewRental(rentalId: 4)',
    'recordPayment(customerId: 3, amount: 1200)',
    // The drop box shows that it came back on time, which leaves the customer in credit.
    'checkIn(rentalId: 4, returnedAt: "2024-03-05T09:00:00Z")',
    'waiveCharge(chargeId: 1, amount: 250)',
    'recordPayment(customerId: 2, amount: 500)',
    'renewRental(rentalId: 1)',
    // One hold is ready and one waits.
    ...[6, 7].map((id) => `placeHold(customerId: ${id}, videoId: 2)`),
    'deleteVideo(id: 3, force: true)',
    'deleteCustomer(id: 5, force: true)',
  );
  await record('"k1"', '/rentals/check-out', { customer_id: 7, video_id: 1 });
  await record('k2', '/graphql', {
    query: 'mutation { checkOut(customerId: 6, barcode: "case-a") { rental { id dueDate } } }',
  });
  await record('refused', '/rentals/check-out', { customer_id: 1, video_id: 2 });
  await record('number', '/customers', { name: 'By REST', phone: '555', postal_code: 98101 });
  await record('erased', '/graphql', {
    query: 'mutation { updateCustomer(id: 4, input: { city: "Secret" }) { customer { city } } }',
  });
  await mutate('anonymizeCustomer(id: 4)');
  const erased = replies.at(-1);
  erased.reply = { status: (await post(erased.route, erased.body, erased.headers)).status };
}

for (const role of ['admin', 'clerk', 'catalog'])
  keys[role] = command('keys', 'create', role, '--role', role);
keys.revoked = command('keys', 'create', 'former', '--role', 'clerk');
command('keys', 'revoke', 'former');
await whileServing(firstDay);
now = LAST_DAY;
await whileServing(lastDay);
writeFileSync(`${cwd}/videos.csv`, 'id,title,total_inventory,available_inventory\n40,Imported,3,1');
command('import', 'videos', 'videos.csv');

rmSync(output, { recursive: true, force: true });
mkdirSync(output, { recursive: true });
command('backup', `${output}/store.backup`);
const dump = execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-privileges', url]);
// Comments and psql's own commands go, so that the driver can run the file.
const sql = String(dump).replace(/^(--( .*)?|\\(un)?restrict .*)?\n/gm, '');
writeFileSync(`${output}/database.sql`, sql);
writeFileSync(`${output}/client.json`, `${JSON.stringify({ now, keys, replies }, null, 2)}\n`);
rmSync(cwd, { recursive: true });
