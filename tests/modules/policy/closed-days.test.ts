import { expect, test } from '@jest/globals';
import { nextOpenDay, openDaysPast } from '../../../src/modules/policy/rules/closed-days.js';
import { literal } from '../../support/client.js';
import { march } from '../../support/counter.js';
import { tillShop } from '../../support/till.js';

const shop = tillShop();
// 1 March 2024 is a Friday.
const day = (number) => march(number).slice(0, 10);
const CLOSED = { closedWeekdays: ['SUNDAY', 'MONDAY'], closedDates: [day(5), day(10), day(15)] };

test.each([
  [2, 2],
  [3, 6],
  [10, 12],
  [15, 16],
])('the first open day from the %ith is the %ith', (from, open) => {
  expect(nextOpenDay(day(from), CLOSED)).toBe(day(open));
});

test.each([
  [2, 1, 0],
  [2, 2, 0],
  [2, 5, 0],
  [2, 6, 1],
  [1, 8, 4],
  [1, 16, 9],
  [15, 16, 1],
  [1, 71, 48],
])('after day %i, up to day %i, %i days are open', (deadline, last, open) =>
  expect(openDaysPast(day(deadline), day(last), CLOSED)).toBe(open),
);

const close = (...days) => shop.setPolicy({ closedWeekdays: days.map(literal) });
const fee = () => shop.read('rental', 1, 'daysOverdue lateFee');

test('nothing falls due on a closed day, though the shop may lend on one', async () => {
  await close('FRIDAY', 'MONDAY');
  await shop.setPolicy({ closedDates: [day(9)] });
  expect((await shop.lend(1, 1)).dueDate).toBe(day(10));
  const { hold } = await shop.must(
    'placeHold',
    { customerId: 2, videoId: await shop.addVideo() },
    'hold { collectBy }',
  );
  expect(hold.collectBy).toBe(day(5));
});

test('closed days run up no fee, and what is charged stays when they change', async () => {
  await shop.setPolicy({ lateFeePerDay: 100 });
  await shop.lend(1, 1);
  await close('SUNDAY');
  shop.setTime(march(12));
  expect(await fee()).toEqual({ daysOverdue: 4, lateFee: 300 });
  await shop.must('renewRental', { rentalId: 1 });
  await close('SUNDAY', 'MONDAY', 'WEDNESDAY');
  shop.setTime(march(21));
  await shop.must('checkIn', { rentalId: 1 });
  await close();
  expect([await fee(), await shop.balance()]).toEqual([{ daysOverdue: 0, lateFee: 400 }, 400]);
});

test.each([
  {
    closedWeekdays: 'MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY'
      .split(' ')
      .map(literal),
  },
  { taxPercent: 8.87501 },
  { taxPercent: -1 },
  { currency: 'XYZ' },
  { rentalPrice: -1 },
  { closedDates: null },
])('the policy refuses %j', async (input) => {
  expect((await shop.mutate('updateStorePolicy', { input })).userErrors).toMatchObject([
    { code: 'INVALID_INPUT', field: Object.keys(input)[0] },
  ]);
});
