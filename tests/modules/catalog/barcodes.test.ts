import { expect, test } from '@jest/globals';
import { counterShop } from '../../support/counter.js';

const shop = counterShop();
const label = async (barcode, videoId = 1) =>
  (await shop.must('addCopy', { videoId, barcode }, 'copy { id }')).copy.id;
const scan = async (barcode) =>
  (await shop.data(`{ copy(barcode: "${barcode}") { id barcode status } }`)).copy;
const barcodesOf = async (videoId) =>
  (await shop.read('video', videoId, 'copies { nodes { barcode } }')).copies.nodes.map(
    ({ barcode }) => barcode,
  );

test.each([
  ['Shelf-7a', 'sHELF-7A'],
  ['ÉTÉ-1', 'été-1'],
])(
  '%s is found, lent and returned as %s, which no other copy can have',
  async (barcode, flipped) => {
    const id = await label(barcode);
    expect(await scan(flipped)).toMatchObject({ id, barcode });
    await shop.must('checkOut', { customerId: 1, barcode: flipped });
    expect((await scan(barcode)).status).toBe('RENTED');
    await shop.must('checkIn', { barcode: flipped });
    expect(await shop.refusal('addCopy', { videoId: 1, barcode: flipped })).toBe('DUPLICATE');
    await shop.must('updateCopy', { id, input: { barcode: flipped } });
    expect((await scan(barcode)).barcode).toBe(flipped);
  },
);

test("a deleted video's label is free, and the video can still be restored", async () => {
  const [generated] = await barcodesOf(1);
  await label('A-1');
  await label('A-2');
  await shop.must('deleteVideo', { id: 1 });
  expect([await scan('A-1'), await scan(generated)]).toEqual([null, null]);

  const other = await shop.addVideo({ totalInventory: 0 });
  const id = await label('a-1', other);
  await label(generated, other);
  await shop.must('restoreVideo', { id: 1 });
  expect((await scan('A-1')).id).toBe(id);
  const isNew = expect.stringMatching(/^VS-\d{10}$/);
  expect(await barcodesOf(1)).toEqual([isNew, isNew, 'A-2']);
  expect(await barcodesOf(other)).toEqual(['a-1', generated]);
});

test("a deleted video's copy keeps its label until it is back", async () => {
  await label('OUT-1');
  await shop.must('checkOut', { customerId: 1, barcode: 'OUT-1' });
  await shop.must('deleteVideo', { id: 1, force: true });
  const videoId = await shop.addVideo();
  expect((await scan('OUT-1')).status).toBe('RENTED');
  expect(await shop.refusal('addCopy', { videoId, barcode: 'OUT-1' })).toBe('DUPLICATE');
  await shop.must('checkIn', { barcode: 'out-1' });
  expect(await shop.refusal('addCopy', { videoId, barcode: 'OUT-1' })).toBeUndefined();
});

test('a generated barcode can be put back, but not taken before it is generated', async () => {
  const [generated] = await barcodesOf(1);
  const relabel = (barcode) => shop.refusal('updateCopy', { id: 1, input: { barcode } });
  expect([await relabel('MISTAKE'), await relabel(generated)]).toEqual([undefined, undefined]);
  expect(await barcodesOf(1)).toEqual([generated]);
  expect([await relabel('VS-0900000000'), await relabel('vs-0900000000')]).toEqual(
    Array(2).fill('INVALID_INPUT'),
  );
});
