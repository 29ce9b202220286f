import { describe, expect, test } from '@jest/globals';
import { literal, toArguments } from '../../support/client.js';
import { openShop, sharedShop } from '../../support/shop.js';

describe('customers and videos', () => {
  const shop = sharedShop();

  test('text is trimmed, stored as NFC and otherwise kept', async () => {
    const address = `<b>"O'Hara"</b>'); drop table customers; --\n第二行 🎬`;
    const id = await shop.addCustomer({ name: '  Zoe\u0308 ', postalCode: '00501', address });
    expect(await shop.read('customer', id, 'name postalCode address email')).toEqual({
      name: 'Zo\u00eb',
      postalCode: '00501',
      address,
      email: null,
    });
  });

  test.each([
    ['createCustomer', { name: ' ' }, ['name']],
    ['createCustomer', { name: 'a\0b', city: 'x'.repeat(201) }, ['name', 'city']],
    ['createVideo', { title: 'T', totalInventory: -1 }, ['totalInventory']],
    ['createVideo', { title: 'T', totalInventory: 10_001 }, ['totalInventory']],
    ['createVideo', { title: 'T', totalInventory: 1, imdbId: 'tt123' }, ['imdbId']],
    ['createVideo', { title: 'T', totalInventory: 1, posterUrl: 'javascript:1' }, ['posterUrl']],
    ['createVideo', { title: '', totalInventory: 1, genres: [''] }, ['title', 'genres']],
  ])('%s refuses %j by field', async (mutation, input, fields) => {
    const { userErrors } = await shop.mutate(mutation, { input });
    expect(userErrors).toMatchObject(fields.map((field) => ({ code: 'INVALID_INPUT', field })));
  });

  test('in an update an omitted field stays and null clears an optional one', async () => {
    const id = await shop.addCustomer({ email: 'a@example.com', city: 'Oslo' });
    const update = (input) =>
      shop.mutate('updateCustomer', { id, input }, 'customer { email city }');
    expect((await update({ email: null })).customer).toEqual({ email: null, city: 'Oslo' });
    expect((await update({ name: null })).userErrors).toMatchObject([{ field: 'name' }]);
  });

  test.each([
    ['customer', () => shop.addCustomer()],
    ['video', () => shop.addVideo()],
  ])('a %s is found by id or UUID, and is null otherwise', async (type, add) => {
    const id = await add();
    const { uuid } = await shop.read(type, id, 'uuid');
    expect(await shop.read(type, uuid.toUpperCase(), 'id')).toEqual({ id: String(id) });
    for (const missing of ['0', '-1', '1.5', 'x', '9'.repeat(30), crypto.randomUUID()]) {
      expect(await shop.read(type, missing, 'id')).toBeNull();
    }
  });

  test('an IMDb id is unique among videos that are not deleted', async () => {
    const input = { title: 'T', totalInventory: 1, imdbId: 'tt0000001' };
    const id = await shop.addVideo(input);
    expect((await shop.mutate('createVideo', { input })).codes).toEqual(['DUPLICATE']);
    await shop.must('deleteVideo', { id });
    await shop.addVideo(input);
    expect((await shop.mutate('restoreVideo', { id })).codes).toEqual(['DUPLICATE']);
  });

  test('a second mutation in a request sees what the first did', async () => {
    const [customerId, videoId] = [await shop.addCustomer(), await shop.addVideo()];
    const args = toArguments({ customerId, videoId });
    const fields = 'rental { video { availableInventory } } userErrors { code }';
    expect(
      await shop.data(`mutation {
        a: checkOut(${args}) { ${fields} }
        b: checkOut(${args}) { ${fields} }
        c: checkIn(${args}) { ${fields} } }`),
    ).toEqual({
      a: { rental: { video: { availableInventory: 0 } }, userErrors: [] },
      b: { rental: null, userErrors: [{ code: 'OUT_OF_STOCK' }] },
      c: { rental: { video: { availableInventory: 1 } }, userErrors: [] },
    });
  });
});

describe('finding', () => {
  const names = async (shop, list, args, field) =>
    (
      await shop.data(`{ list: ${list}(${toArguments(args)}) { nodes { ${field} } } }`)
    ).list.nodes.map((node) => node[field]);

  test('search ignores case and accents, and takes % and _ as they are', async () => {
    const shop = await openShop();
    for (const title of ['Amélie', '100% Moth', 'a_b', 'axb!', 'back\\slash', 'ΟΔΟΣ']) {
      await shop.addVideo({ title });
    }
    const search = (search) => names(shop, 'videos', { filter: { search } }, 'title');
    expect(await search('AMELIE')).toEqual(['Amélie']);
    expect(await search('mél')).toEqual(['Amélie']);
    expect(await search('%')).toEqual(['100% Moth']);
    expect(await search('a_b')).toEqual(['a_b']);
    expect(await search('!')).toEqual(['axb!']);
    expect(await search('\\')).toEqual(['back\\slash']);
    expect(await search('οδοσ')).toEqual(['ΟΔΟΣ']);
  });

  test('customers are found by name, email, search and videos out, and sort as people expect', async () => {
    const shop = await openShop();
    const zoe = await shop.addCustomer({ name: 'Zoe', email: 'Home@example.com' });
    const emile = await shop.addCustomer({ name: 'Émile', email: 'home@example.com' });
    await shop.addCustomer({ name: 'bob', phone: '555-0199' });
    await shop.addCustomer({ name: 'Adam' });
    const videoId = await shop.addVideo({ totalInventory: 3 });
    for (const id of [zoe, emile, emile]) await shop.lend(id, videoId);

    const find = (args) => names(shop, 'customers', args, 'name');
    expect(await find({ sort: literal('NAME') })).toEqual(['Adam', 'bob', 'Émile', 'Zoe']);
    expect(await find({ filter: { name: 'éMILE' } })).toEqual(['Émile']);
    expect(await find({ filter: { name: 'Zo' } })).toEqual([]);
    expect(await find({ filter: { email: 'HOME@example.com' } })).toEqual(['Zoe', 'Émile']);
    expect(await find({ filter: { search: '0199' } })).toEqual(['bob']);
    const mostFirst = { sort: literal('VIDEOS_CHECKED_OUT_COUNT'), direction: literal('DESC') };
    expect(await find({ filter: { minCheckedOut: 1 }, ...mostFirst })).toEqual(['Émile', 'Zoe']);
  });

  test('videos are found by title, IMDb id, genre, rating and stock', async () => {
    const shop = await openShop();
    const out = await shop.addVideo({ title: 'Out', genres: ['Drama', 'drama'], rating: 'PG' });
    await shop.addVideo({ title: 'In', genres: ['DRAMA', 'Comedy'], imdbId: 'tt0000002' });
    await shop.lend(await shop.addCustomer(), out);

    const find = (filter) => names(shop, 'videos', { filter }, 'title');
    expect(await find({ title: 'OUT' })).toEqual(['Out']);
    expect(await find({ imdbId: 'tt0000002' })).toEqual(['In']);
    expect(await find({ genre: 'comedy' })).toEqual(['In']);
    expect(await find({ rating: 'pg' })).toEqual(['Out']);
    expect(await find({ available: true })).toEqual(['In']);
    expect(await find({ checkedOut: true })).toEqual(['Out']);
    expect((await shop.data('{ genres { name videos { totalCount } } }')).genres).toEqual([
      { name: 'Comedy', videos: { totalCount: 1 } },
      { name: 'Drama', videos: { totalCount: 2 } },
    ]);
  });
});

test.each([
  ['GRAPHQL_PARSE_FAILED', { query: '{' }],
  ['GRAPHQL_VALIDATION_FAILED', { query: '{ films }' }],
  ['BAD_USER_INPUT', { query: 'query ($id: ID!) { video(id: $id) { id } }' }],
  [
    'BAD_USER_INPUT',
    { query: 'query ($id: ID!) { video(id: $id) { id } }', variables: { id: {} } },
  ],
  ['OPERATION_RESOLUTION_FAILURE', { query: 'query A { __typename } query B { __typename }' }],
  ['OPERATION_RESOLUTION_FAILURE', { query: '{ __typename }', operationName: 'Other' }],
])('a request that cannot run gets 400 and %s: %j', async (code, request) => {
  const shop = await openShop();
  const { status, body } = await shop.post('/graphql', request);
  expect([status, body]).toEqual([
    400,
    { errors: [expect.objectContaining({ extensions: { code } })] },
  ]);
});

test.each([
  'query ($v: ID = 1) { video(id: $v) { id } }',
  'query ($v: Boolean = true) { __typename @skip(if: $v) }',
  'query ($v: Boolean = true) { videos { totalCount @skip(if: $v) } }',
])("null in place of a default that is needed is the caller's error: %s", async (query) => {
  const shop = await openShop();
  const { body } = await shop.graphql(query, { v: null });
  expect(body.errors).toMatchObject([{ extensions: { code: 'BAD_USER_INPUT' } }]);
});

test('an unexpected error is masked, and logged under the id that the caller gets', async () => {
  const shop = await openShop();
  await shop.sql('alter table videos rename column title to secret_column');

  const { body, text } = await shop.graphql('{ videos { nodes { title } } }');
  expect(body.errors).toMatchObject([{ extensions: { code: 'INTERNAL_SERVER_ERROR' } }]);
  expect(text).not.toMatch(/title|select|42703|\.ts/);
  const logged = shop.logs.filter(({ err }) => err);
  expect(logged).toMatchObject([{ reqId: body.errors[0].extensions.errorId }]);

  const rest = await shop.get('/videos/1');
  expect(rest.status).toBe(500);
  expect(rest.body.details).toContain(shop.logs.findLast(({ err }) => err).reqId);
});
