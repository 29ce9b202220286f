import { beforeAll, expect, test } from '@jest/globals';
import { literal, toArguments } from '../../support/client.js';
import { openShop, sharedShop } from '../../support/shop.js';

const shop = sharedShop({ now: '2020-01-01T00:00:00Z' });
const [DVD, VHS] = [literal('DVD'), literal('VHS')];

beforeAll(async () => {
  const videos = [
    {
      title: 'The Zoo',
      releaseYear: 1984,
      section: 'Drama',
      genres: ['Drama'],
      directors: ['Zoë Sample'],
    },
    {
      title: 'Ferry 10',
      releaseYear: 1989,
      section: 'drama',
      genres: ['Drama', 'War'],
      cast: ['Zoe Sample'],
    },
    { title: 'A Ferry 2', releaseYear: 2001, section: 'Kids', cast: ['Zoe Demo', 'Ada Sample'] },
    { title: 'Another' },
  ];
  for (const video of videos) await shop.addVideo({ ...video, totalInventory: 0 });
  const copies = [
    [1, DVD],
    [1, VHS],
    [1, null],
    [2, VHS],
    [3, DVD],
    [3, VHS],
  ];
  for (const [i, [videoId, format]] of copies.entries())
    await shop.must('addCopy', { videoId, format, barcode: `C${i + 1}` });
  shop.setTime('2020-02-01T00:00:00Z');
  await shop.must('updateCopy', { id: 6, input: { status: literal('LOST') } });
  await shop.must('checkOut', { customerId: await shop.addCustomer(), barcode: 'C2' });
});

test.each([
  [{ person: 'zoe sample' }, [1, 2]],
  [{ person: 'Sample' }, []],
  [{ section: 'DRAMA' }, [1, 2]],
  [{ fromYear: 1989, toYear: 2001 }, [2, 3]],
  [{ format: VHS }, [1, 2]],
  [{ format: VHS, available: true }, [2]],
  [{ format: VHS, available: false }, [1]],
  [{ updatedSince: '2020-02-01T00:00:00Z' }, [3]],
])('the filter %j gives %j', async (filter, ids) => {
  const { videos } = await shop.data(`{ videos(${toArguments({ filter })}) { nodes { id } } }`);
  expect(videos.nodes.map(({ id }) => Number(id))).toEqual(ids);
});

test('shelf order ignores articles and compares numbers, across pages', async () => {
  const page = async (after) =>
    (
      await shop.data(`{ videos(${toArguments({ sort: literal('SHELF_TITLE'), first: 2, after })}) {
      nodes { title } pageInfo { endCursor } } }`)
    ).videos;
  const first = await page(undefined);
  const nodes = [...first.nodes, ...(await page(first.pageInfo.endCursor)).nodes];
  expect(nodes.map(({ title }) => title)).toEqual(['Another', 'A Ferry 2', 'Ferry 10', 'The Zoo']);
});

test("a video's inventory is split by format", async () => {
  const { formats } = await shop.read(
    'video',
    1,
    'formats { format totalInventory availableInventory }',
  );
  expect(formats.map(Object.values)).toEqual([
    ['DVD', 1, 1],
    ['VHS', 1, 0],
    [null, 1, 1],
  ]);
});

test("a copy's format can be set and cleared", async () => {
  const other = await openShop();
  await other.addVideo();
  const change = async (input) =>
    (await other.must('updateCopy', { id: 1, input }, 'copy { format }')).copy.format;
  expect([
    await change({ format: DVD }),
    await change({ barcode: 'X' }),
    await change({ format: null }),
  ]).toEqual(['DVD', 'DVD', null]);
});

test.each([
  ['', ['Drama 2,War 1', 'DVD 2,VHS 2,null 1', '1980 2,2000 1,null 1', 'Drama 2,Kids 1,null 1']],
  ['(query: "fery", filter: { toYear: 1999 })', ['Drama 1,War 1', 'VHS 1', '1980 1', 'drama 1']],
])('videoCounts%s counts each grouping', async (args, expected) => {
  const groupings = ['genres', 'formats', 'decades', 'sections'];
  const { videoCounts } = await shop.data(
    `{ videoCounts${args} { ${groupings.map((name) => `${name} { value count }`).join(' ')} } }`,
  );
  expect(
    groupings.map((name) =>
      videoCounts[name].map(({ value, count }) => `${value} ${count}`).join(),
    ),
  ).toEqual(expected);
});

test.each([
  ['drama', ['c1', 'C1', 'C2', 'C5', 'nope', 'nope', ' '], ['C3', 'C4'], ['C2', 'C5'], ['nope']],
  [undefined, ['C1', 'C3', 'C5', 'C6'], ['C4'], ['C6'], []],
  ['Kids', [], ['C5'], [], []],
])('a stocktake of %s with %j', async (section, barcodes, missing, unexpected, unknownBarcodes) => {
  const { stocktake } = await shop.data(`{ stocktake(${toArguments({ section, barcodes })}) {
    missing { barcode } unexpected { barcode } unknownBarcodes } }`);
  const copies = (labels) => labels.map((barcode) => ({ barcode }));
  expect(stocktake).toEqual({
    missing: copies(missing),
    unexpected: copies(unexpected),
    unknownBarcodes,
  });
});
