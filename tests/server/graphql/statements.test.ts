import { beforeAll, expect, test } from '@jest/globals';
import { buildClientSchema, getIntrospectionQuery, getNamedType, isLeafType } from 'graphql';
import { sharedShop } from '../../support/shop.js';

const shop = sharedShop();

beforeAll(async () => {
  for (let i = 1; i <= 12; i++) {
    await shop.addVideo({
      totalInventory: 2,
      genres: [`Genre ${i % 3}`],
      overview: 'O',
      rating: 'R',
      posterUrl: 'http://example.com',
      imdbId: `tt${1e7 + i}`,
      releaseDate: '2000-01-01',
    });
    await shop.lend(
      await shop.addCustomer({
        email: 'E',
        phone: 'P',
        postalCode: 'Z',
        address: 'A',
        city: 'C',
        state: 'S',
      }),
      i,
    );
    await shop.lend(i, i);
  }
  await shop.sql(`update rentals set checked_out_at = now() - interval '20 days', due_date = current_date - 13,
    late_fee_per_day = 100, late_fee_cap = 900 where id = 1`);
});

/** The statements on the store's records that a query causes, less the sweep for lapsed holds. */
async function statementsOf(query) {
  shop.statements.length = 0;
  await shop.data(query);
  return shop.statements.filter(
    (text) =>
      /"(customers|videos|rentals|copies|genres|holds|ledger)"/.test(text) &&
      !text.startsWith('select distinct'),
  );
}

test.each([
  [3, 'customers', 'rentals(status: OPEN) { nodes { video { title } } }'],
  [3, 'customers', 'rentals { totalCount }'],
  [2, 'videos', 'genres { name }'],
  [2, 'videos', 'formats { format }'],
  [3, 'videos', 'rentals(last: 2) { edges { node { customer { name } } } }'],
  [3, 'rentals', 'copy { video { id } }'],
  [3, 'videos', 'copies { nodes { status } } holds { nodes { position } }'],
  [3, 'customers', 'ledger { nodes { amount } } holds { nodes { status } }'],
])('%i statements serve %s { %s }, whatever the rows', async (expected, list, fields) => {
  for (const first of [1, 12]) {
    const query = `{ ${list}(first: ${first}) { nodes { ${fields} } } }`;
    expect(await statementsOf(query)).toHaveLength(expected);
  }
});

test('nothing is counted unless totalCount is asked for', async () => {
  const counts = async (fields) =>
    (await statementsOf(`{ videos { ${fields} } }`)).filter((text) => text.includes('count('));
  expect(await counts('nodes { id } pageInfo { hasNextPage }')).toHaveLength(0);
  expect(await counts('totalCount')).toHaveLength(1);
});

test("one caller's bad argument does not fail another's", async () => {
  const ask = (args) => shop.graphql(`{ customer(id: 1) { rentals(${args}) { totalCount } } }`);
  const replies = await Promise.all([
    ask('after: "bad"'),
    shop.graphql('{ customer(id: "99999999999999") { id } }'),
    ask('first: 1'),
  ]);
  expect(replies.map(({ body }) => body.errors?.length ?? 0)).toEqual([1, 0, 0]);
  expect(replies[2].body.data.customer.rentals.totalCount).toBe(2);
});

test('columns are fetched when selected, by any route, and only then', async () => {
  const reads = async (query) =>
    (await statementsOf(query)).some((text) => /"overview"|"email"/.test(text));
  expect(
    await reads(
      '{ videos { nodes { title } } rentals { nodes { customer { name } video { id } } } }',
    ),
  ).toBe(false);
  expect(await reads('{ videos { edges { node { ... on Video { a: overview } } } } }')).toBe(true);
  expect(
    await reads(
      '{ rentals { nodes { customer { id } customer { ...F } } } } fragment F on Customer { email }',
    ),
  ).toBe(true);
});

function selectionFor(type) {
  if (isLeafType(type)) return '';
  return `{ ${['totalCount', 'id', 'totalInventory'].find((name) => name in type.getFields()) ?? '__typename'} }`;
}

// The look-up of a rental, and a mutation's payload, always fetch whole records.
test.each([
  [
    'Video',
    'mutation { it: updateVideo(id: 1, input: {}) { it: video { … } } }',
    [
      '{ video(id: 1) { … } }',
      '{ videos(first: 1) { nodes { … } } }',
      '{ rental(id: 1) { video { … } } }',
    ],
  ],
  [
    'Customer',
    'mutation { it: updateCustomer(id: 1, input: {}) { it: customer { … } } }',
    [
      '{ customer(id: 1) { … } }',
      '{ customers(first: 1) { edges { node { … } } } }',
      '{ rental(id: 1) { customer { … } } }',
    ],
  ],
  [
    'Rental',
    '{ rental(id: 1) { … } }',
    [
      '{ rentals(first: 1) { nodes { … } } }',
      '{ customer(id: 1) { rentals(first: 1) { nodes { … } } } }',
    ],
  ],
])(
  'each field of a %s, selected alone, is what the whole record gives',
  async (type, whole, partials) => {
    const find = (reply) => ('found' in reply ? reply.found : find(Object.values(reply)[0]));
    const schema = buildClientSchema(await shop.data(getIntrospectionQuery()));

    for (const { name, type: returned } of Object.values(schema.getType(type).getFields())) {
      const selection = selectionFor(getNamedType(returned));
      const ask = async (query) => ({
        [name]: find(await shop.data(query.replace('…', `found: ${name} ${selection}`))),
      });
      const expected = await ask(whole);
      for (const query of partials) expect(await ask(query)).toEqual(expected);
    }
  },
);
