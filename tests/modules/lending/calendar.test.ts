import { expect, test } from '@jest/globals';
import { openShop } from '../../support/shop.js';

// zone, check-out, its local day, due date, the first instant of being overdue
test.each([
  ['UTC', '2024-02-22T23:59:59.999Z', '2024-02-22', '2024-02-29', '2024-03-01T00:00:00Z'],
  // Clocks go forward in the loan.
  [
    'America/Los_Angeles',
    '2024-03-09T07:59:59Z',
    '2024-03-08',
    '2024-03-15',
    '2024-03-16T07:00:00Z',
  ],
  [
    'America/Los_Angeles',
    '2024-03-09T08:00:00Z',
    '2024-03-09',
    '2024-03-16',
    '2024-03-17T07:00:00Z',
  ],
  // Clocks go back in the loan.
  [
    'America/Los_Angeles',
    '2024-11-01T07:30:00Z',
    '2024-11-01',
    '2024-11-08',
    '2024-11-09T08:00:00Z',
  ],
  ['Pacific/Auckland', '2024-04-01T11:00:00Z', '2024-04-02', '2024-04-09', '2024-04-09T12:00:00Z'],
  ['Pacific/Auckland', '2024-09-25T11:59:00Z', '2024-09-25', '2024-10-02', '2024-10-02T11:00:00Z'],
  ['Asia/Kolkata', '2024-12-31T18:30:00Z', '2025-01-01', '2025-01-08', '2025-01-08T18:30:00Z'],
  // The day after the due date has no midnight.
  ['America/Santiago', '2024-08-31T15:00:00Z', '2024-08-31', '2024-09-07', '2024-09-08T04:00:00Z'],
])('in %s a check-out at %s is on %s and due %s', async (zone, lentAt, day, dueDate, lateFrom) => {
  const startedAt = Date.parse(lentAt) - 9 * 86_400_000;
  const shop = await openShop({ env: { STORE_TIMEZONE: zone }, now: startedAt });
  const [customerId, videoId] = [await shop.addCustomer(), await shop.addVideo()];
  expect((await shop.get('/rentals/overdue')).body).toEqual([]);

  shop.setTime(lentAt);
  const rental = await shop.lend(customerId, videoId);
  expect(rental.dueDate).toBe(dueDate);

  async function lateness(time) {
    shop.setTime(time);
    const { rentals } = await shop.data('{ rentals(filter: { status: OVERDUE }) { totalCount } }');
    return {
      ...(await shop.read('rental', rental.id, 'isOverdue daysOverdue')),
      listed: rentals.totalCount,
      rest: (await shop.get('/rentals/overdue')).body,
    };
  }
  const late = Date.parse(lateFrom);
  expect(await lateness(late - 1)).toEqual({
    isOverdue: false,
    daysOverdue: 0,
    listed: 0,
    rest: [],
  });
  expect(await lateness(late)).toMatchObject({
    isOverdue: true,
    daysOverdue: 1,
    listed: 1,
    rest: [{ checkout_date: day, due_date: dueDate }],
  });
  expect(await lateness(late + 30.5 * 86_400_000)).toMatchObject({ daysOverdue: 31 });
});
