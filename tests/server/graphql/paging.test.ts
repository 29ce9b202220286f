import { beforeAll, describe, expect, test } from '@jest/globals';
import { literal, toArguments } from '../../support/client.js';
import { sharedShop } from '../../support/shop.js';

const shop = sharedShop();
const ROWS = 14;

// Few distinct values, some missing, so that nearly every page ends inside a tie.
beforeAll(async () => {
  const pick = (values, i) => values[i % values.length];
  const day = (i) => shop.setTime(`2024-01-0${pick([3, 1, 2], i)}T10:00:00.123Z`);
  for (let i = 0; i < ROWS; i++) {
    day(i);
    const name = pick(['bob', 'Émile', 'Bob', 'Adam'], i);
    await shop.addCustomer({ name, postalCode: pick([null, '02134', 'K1A'], i) });
    const releaseDate = pick(['1999-01-01', null, '1980-05-05'], i);
    await shop.addVideo({ title: name, releaseDate, totalInventory: 40, genres: ['Drama'] });
  }
  for (let i = 0; i < ROWS; i++) {
    day(i);
    await shop.lend(1, 1);
    await shop.lend(pick([2, 3, 4, 2], i), 2);
  }
});

const LISTS = [
  ['customers', 'ID', 'id'],
  ['customers', 'NAME', 'name'],
  ['customers', 'REGISTERED_AT', 'registeredAt'],
  ['customers', 'POSTAL_CODE', 'postalCode'],
  ['customers', 'VIDEOS_CHECKED_OUT_COUNT', 'videosCheckedOutCount'],
  ['videos', 'ID', 'id'],
  ['videos', 'TITLE', 'title'],
  ['videos', 'RELEASE_DATE', 'releaseDate'],
  ['videos', 'CREATED_AT', 'createdAt'],
  ['rentals', 'ID', 'id'],
  ['rentals', 'CHECKED_OUT_AT', 'checkedOutAt'],
  ['rentals', 'DUE_DATE', 'dueDate'],
  ['customer(id: 1) > rentals', 'DUE_DATE', 'dueDate'],
  ['video(id: 2) > rentals', 'CHECKED_OUT_AT', 'checkedOutAt'],
  ['genres > videos', 'RELEASE_DATE', 'releaseDate'],
];

describe.each(LISTS)('%s by %s', (path, sort, field) => {
  const [name, parent] = path.split(' > ').reverse();
  async function page(args) {
    const list = `list: ${name}(${toArguments({ sort: literal(sort), ...args })}) {
      totalCount nodes { id key: ${field} } edges { cursor }
      pageInfo { hasNextPage hasPreviousPage startCursor endCursor } }`;
    const data = await shop.data(parent ? `{ parent: ${parent} { ${list} } }` : `{ ${list} }`);
    return [data.parent ?? data].flat()[0].list;
  }
  const collator = new Intl.Collator('en', { numeric: true });
  const ascending = (a, b) =>
    (a.key === null) - (b.key === null) || collator.compare(a.key, b.key) || a.id - b.id;

  test.each(['ASC', 'DESC'])('%s skips and repeats nothing, forward or backward', async (way) => {
    const direction = literal(way);
    const whole = await page({ direction, first: 250 });
    const sorted = whole.nodes.toSorted(ascending);
    expect(whole.nodes).toEqual(way === 'ASC' ? sorted : sorted.reverse());
    expect(whole.nodes).toHaveLength(whole.totalCount);
    expect(whole.totalCount).toBeGreaterThanOrEqual(ROWS);

    const [forward, backward] = [[], []];
    for (let info = { hasNextPage: true }; info.hasNextPage;) {
      const next = await page({ direction, first: 3, after: info.endCursor });
      forward.push(...next.nodes);
      info = next.pageInfo;
    }
    for (let info = { hasPreviousPage: true }; info.hasPreviousPage;) {
      const previous = await page({ direction, last: 3, before: info.startCursor });
      backward.unshift(...previous.nodes);
      info = previous.pageInfo;
    }
    expect(forward).toEqual(whole.nodes);
    expect(backward).toEqual(whole.nodes);

    const [after, before] = [whole.edges[2].cursor, whole.edges[7].cursor];
    expect((await page({ direction, after, before })).nodes).toEqual(whole.nodes.slice(3, 7));
  });
});

test('a page holds 25 by default', async () => {
  expect((await shop.data('{ rentals { nodes { id } } }')).rentals.nodes).toHaveLength(25);
});

test.each([
  ['first: 251', /first must be from 0 to 250/],
  ['last: -1', /last must be from 0 to 250/],
  ['first: 1, last: 1', /not both/],
  ['after: "nonsense"', /after is not a cursor/],
])('videos(%s) is refused', async (args, message) => {
  const { body } = await shop.graphql(`{ videos(${args}) { totalCount } }`);
  expect(body.errors).toMatchObject([
    { message: expect.stringMatching(message), extensions: { code: 'INVALID_INPUT' } },
  ]);
});

test('a cursor from another sort is refused', async () => {
  const { videos } = await shop.data('{ videos(sort: TITLE) { pageInfo { endCursor } } }');
  const { body } = await shop.graphql(
    `{ videos(after: "${videos.pageInfo.endCursor}") { totalCount } }`,
  );
  expect(body.errors[0].message).toMatch(/not a cursor from this list/);
});
