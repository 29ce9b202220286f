import { median } from './compare.js';
import { sizeAt } from './data.js';
import { randomBelow } from './random.js';
import { startOurs } from './servers.js';

const SAMPLES = 200;
const random = randomBelow(11);
const ask = async (server, query, variables) =>
  (await server.ask({ path: '/graphql', body: { query, variables } })).data;

const SORTS = {
  customers: ['ID', 'NAME', 'REGISTERED_AT', 'POSTAL_CODE', 'VIDEOS_CHECKED_OUT_COUNT'],
  videos: ['ID', 'TITLE', 'RELEASE_DATE', 'CREATED_AT'],
  rentals: ['ID', 'CHECKED_OUT_AT', 'DUE_DATE'],
};

const byNumber =
  (list, query, toValue = String) =>
  (server, size) =>
  () =>
    ask(server, query, { it: toValue(1 + random(size[list])) });

function pageCases(list, sort, direction) {
  const order = `sort: ${sort}, direction: ${direction}`;
  const query = `query ($after: String) { ${list}(${order}, after: $after) { nodes { id } } }`;
  return {
    [`First page: ${list} ${sort} ${direction}`]: (server) => () => ask(server, query),
    [`Deep page: ${list} ${sort} ${direction}`]: async (server) => {
      const { edges } = (
        await ask(server, `{ ${list}(${order}, last: 250) { edges { cursor } } }`)
      )[list];
      return () => ask(server, query, { after: edges[random(200)].cursor });
    },
  };
}

/** Each case gives, for one server, the request to time. Its name starts with its group. */
const CASES = {
  'Look-up: video': byNumber('videos', 'query ($it: ID!) { video(id: $it) { title } }'),
  'Look-up: customer': byNumber('customers', 'query ($it: ID!) { customer(id: $it) { name } }'),
  'Look-up: rental': byNumber('rentals', 'query ($it: ID!) { rental(id: $it) { dueDate } }'),
  'Look-up: email': byNumber(
    'customers',
    'query ($it: String) { customers(filter: { email: $it }) { nodes { id } } }',
    (n) => `c${n}@example.com`,
  ),
  'Look-up: barcode': byNumber(
    'videos',
    'query ($it: String!) { copy(barcode: $it) { id } }',
    (n) => `VS-${String(n).padStart(10, '0')}`,
  ),
  ...Object.assign(
    {},
    ...Object.entries(SORTS).flatMap(([list, sorts]) =>
      sorts.flatMap((sort) => ['ASC', 'DESC'].map((way) => pageCases(list, sort, way))),
    ),
  ),
  'Overdue page': (server) => () =>
    ask(
      server,
      '{ rentals(filter: { status: OVERDUE }, sort: DUE_DATE) { nodes { customer { name } video { title } } } }',
    ),
  "A customer's history": byNumber(
    'customers',
    'query ($it: ID!) { customer(id: $it) { rentals { nodes { returnedAt video { title } } } } }',
  ),
  'Check-out and check-in': (server, size) => async () => {
    const body = { customer_id: 1 + random(size.customers), video_id: 1 + random(size.videos) };
    for (const path of ['/rentals/check-out', '/rentals/check-in'])
      await server.ask({ path, body });
  },
};

async function millisecondsOf(request) {
  const start = performance.now();
  await request();
  return performance.now() - start;
}

/** Streams every customer, and meanwhile times look-ups. */
async function streamCustomers(server, { customers, videos }) {
  const waits = [];
  let rows = 0;
  let streaming = true;
  const seconds = millisecondsOf(async () => {
    for await (const chunk of (await fetch(`${server.url}/customers`, { headers: server.headers }))
      .body) {
      for (let at = -1; (at = chunk.indexOf(0x7b, at + 1)) >= 0;) rows++;
    }
  }).finally(() => (streaming = false));
  while (streaming)
    waits.push(await millisecondsOf(() => server.ask({ path: `/videos/${1 + random(videos)}` })));
  if (rows !== customers) throw new Error(`Streamed ${rows} of ${customers} customers`);
  waits.sort((a, b) => a - b);
  return {
    rows,
    seconds: (await seconds) / 1000,
    megabytes: server.peakMegabytes(),
    p99: waits[Math.floor(waits.length * 0.99)],
    slowest: waits.at(-1),
  };
}

/** Times single requests on a store and on one ten times its size, by turns. */
export async function growth(smallUrl, largeUrl) {
  const servers = [await startOurs(smallUrl), await startOurs(largeUrl)];
  try {
    const cases = [];
    for (const [name, prepare] of Object.entries(CASES)) {
      const requests = [
        await prepare(servers[0], sizeAt(1)),
        await prepare(servers[1], sizeAt(10)),
      ];
      const times = [[], []];
      for (let i = 0; i < 2 * SAMPLES; i++)
        times[i % 2].push(await millisecondsOf(requests[i % 2]));
      cases.push({ name, small: median(times[0]), large: median(times[1]) });
    }
    return { cases, stream: await streamCustomers(servers[1], sizeAt(10)) };
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}
