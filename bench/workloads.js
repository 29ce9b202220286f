import { POPULAR_VIDEO, WORDS, barcodesOf } from './data.js';

const LISTED = 'title releaseDate availableInventory';
const DETAILS = 'title overview releaseDate totalInventory availableInventory';
const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';
const SCANNED = {
  ours: 'rental { id dueDate video { id title availableInventory } } userErrors { code }',
  postgraphile:
    'result { id: rowId dueDate videoByVideoId { id: rowId title availableInventory } }',
};

const QUERIES = {
  ours: {
    video: `query ($id: ID!) { video(id: $id) { id ${DETAILS} } }`,
    page: `query ($after: String) { videos(sort: TITLE, first: 50, after: $after) { nodes { id ${LISTED} } ${PAGE_INFO} } }`,
    nested: `query ($after: String) { customers(first: 20, after: $after) { nodes { id name
      rentals(status: OPEN, first: 25) { nodes { id dueDate video { id title } } } } } }`,
    search: `query ($words: String) { videos(filter: { search: $words }, sort: TITLE, first: 20) { nodes { id ${LISTED} } } }`,
    checkOut: `mutation ($customer: ID!, $video: ID) { checkOut(customerId: $customer, videoId: $video) {
      rental { id dueDate } userErrors { code } } }`,
    checkIn:
      'mutation ($rental: ID) { checkIn(rentalId: $rental) { rental { id dueDate } userErrors { code } } }',
    scanOut: `mutation ($customer: ID!, $barcode: String) { checkOut(customerId: $customer, barcode: $barcode) { ${SCANNED.ours} } }`,
    scanIn: `mutation ($barcode: String) { checkIn(barcode: $barcode) { ${SCANNED.ours} } }`,
    pageCursors:
      'query ($after: String) { list: videos(sort: TITLE, first: 250, after: $after) { edges { cursor } } }',
    nestedCursors:
      'query ($after: String) { list: customers(first: 250, after: $after) { edges { cursor } } }',
  },
  postgraphile: {
    video: `query ($id: Int!) { videoByRowId(rowId: $id) { id: rowId ${DETAILS} } }`,
    page: `query ($after: Cursor) { allVideos(orderBy: TITLE_ASC, first: 50, after: $after) { nodes { id: rowId ${LISTED} } ${PAGE_INFO} } }`,
    nested: `query ($after: Cursor) { allCustomers(first: 20, after: $after) { nodes { id: rowId name
      openRentalsByCustomerId(first: 25) { nodes { id: rowId dueDate videoByVideoId { id: rowId title } } } } } }`,
    search: `query ($words: String) { searchVideos(words: $words, first: 20) { nodes { id: rowId ${LISTED} } } }`,
    checkOut: `mutation ($customer: Int!, $video: Int!) { checkOut(input: { customerId: $customer, videoId: $video }) {
      result { id: rowId dueDate } } }`,
    checkIn:
      'mutation ($rental: Int!) { checkIn(input: { rentalId: $rental }) { result { id: rowId dueDate } } }',
    scanOut: `mutation ($customer: Int!, $barcode: String!, $key: String) {
      scanOut(input: { customerId: $customer, barcode: $barcode, key: $key }) { ${SCANNED.postgraphile} } }`,
    scanIn: `mutation ($barcode: String!) { scanIn(input: { barcode: $barcode }) { ${SCANNED.postgraphile} } }`,
    pageCursors:
      'query ($after: Cursor) { list: allVideos(orderBy: TITLE_ASC, first: 250, after: $after) { edges { cursor } } }',
    nestedCursors:
      'query ($after: Cursor) { list: allCustomers(first: 250, after: $after) { edges { cursor } } }',
  },
};

const call = ({ name }, operation, variables) =>
  name === 'floor'
    ? { path: `/${operation}`, body: variables }
    : {
        path: '/graphql',
        body: { query: QUERIES[name][operation].replace(/\s+/g, ' '), variables },
      };

/** Every row's cursor, in the server's own form. The floor's are the sort keys inside ours. */
async function cursorsOf(server, operation, ours) {
  if (server.name === 'floor') {
    const positions = (await cursorsOf(ours, operation)).map((cursor) =>
      JSON.parse(Buffer.from(cursor, 'base64url')).slice(1),
    );
    return operation === 'page' ? positions : positions.map(([id]) => id);
  }
  const cursors = [];
  for (;;) {
    const { data } = await server.ask(
      call(server, `${operation}Cursors`, { after: cursors.at(-1) }),
    );
    if (data.list.edges.length === 0) return cursors.slice(0, -50);
    cursors.push(...data.list.edges.map(({ cursor }) => cursor));
  }
}

const paging =
  (operation) =>
  async (server, { random, ours }) => {
    const cursors = await cursorsOf(server, operation, ours);
    return { next: () => call(server, operation, { after: cursors[random(cursors.length)] }) };
  };

// No customer comes up twice in a row, so each check-in has one rental to close.
function* customersOf({ customers }) {
  for (let turn = 0; ; turn++) yield 1 + ((turn * 7919) % customers);
}

/** `followUp` is a check-in, to be filled with what `pattern` finds in a check-out's reply. */
const lending =
  (pickVideo) =>
  (server, { random, size }) => {
    const customers = customersOf(size);
    return {
      next: () =>
        call(server, 'checkOut', {
          customer: customers.next().value,
          video: pickVideo(random, size),
        }),
      lends: true,
      followUp: call(server, 'checkIn', { rental: '%s' }),
      pattern: '"id":"?(%d+)',
    };
  };

/** Scans each of the copies once. With `sendsKey`, the peer takes the key as an argument. */
const scanning =
  (operation, which, sendsKey = false) =>
  async (server, { size, databaseUrl }) => {
    const [customers, barcodes] = [customersOf(size), await barcodesOf(databaseUrl, which)];
    return {
      lends: true,
      sendsKey,
      next: () =>
        call(server, operation, {
          barcode: barcodes.pop(),
          ...(operation === 'scanOut' && { customer: customers.next().value }),
          ...(sendsKey && server.name !== 'ours' && { key: '<key>' }),
        }),
    };
  };

/** `targets` are the least that ours should reach, as a multiple of each of the other servers. */
export const WORKLOADS = [
  {
    name: 'One video by id',
    targets: { postgraphile: 2.5, floor: 0.7 },
    prepare: (server, { random, size }) => ({
      next: () => call(server, 'video', { id: 1 + random(size.videos) }),
    }),
  },
  { name: '50 videos by title', targets: { postgraphile: 2, floor: 0.7 }, prepare: paging('page') },
  {
    name: '20 customers, rentals, videos',
    targets: { postgraphile: 2, floor: 0.6 },
    prepare: paging('nested'),
  },
  {
    name: 'Title search',
    targets: { postgraphile: 1.5, floor: 0.7 },
    prepare: (server, { random }) => ({
      next: () => call(server, 'search', { words: WORDS[random(WORDS.length)] }),
    }),
  },
  { name: 'Scan out', targets: { postgraphile: 2 }, prepare: scanning('scanOut', 'onShelf') },
  {
    name: 'Scan out, Idempotency-Key',
    targets: { postgraphile: 1.2 },
    prepare: scanning('scanOut', 'onShelf', true),
  },
  { name: 'Scan in', targets: { postgraphile: 2 }, prepare: scanning('scanIn', 'due') },
  { name: 'Scan in, late', targets: { postgraphile: 2 }, prepare: scanning('scanIn', 'late') },
  {
    name: 'Lending, spread',
    targets: { postgraphile: 2 },
    prepare: lending((random, size) => 1 + random(size.videos)),
  },
  {
    name: 'Lending, one video',
    targets: { postgraphile: 2 },
    prepare: lending(() => POPULAR_VIDEO),
  },
  {
    name: 'REST, one video',
    targets: { floor: 0.8 },
    prepare: (_server, { random, size }) => ({
      next: () => ({ path: `/videos/${1 + random(size.videos)}` }),
    }),
  },
  {
    name: 'REST, lending',
    targets: {},
    prepare(_server, { random, size }) {
      const customers = customersOf(size);
      return {
        next: () => ({
          path: '/rentals/check-out',
          body: { customer_id: customers.next().value, video_id: 1 + random(size.videos) },
        }),
        lends: true,
        followUp: { path: '/rentals/check-in', body: { customer_id: '%s', video_id: '%s' } },
        pattern: '"customer_id":(%d+),"video_id":(%d+)',
      };
    },
  },
];
