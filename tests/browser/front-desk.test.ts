import { expect, test } from '@jest/globals';
import { browserPages } from '../support/browser.js';
import { eventually, launch, serving } from '../support/processes.js';

const open = browserPages();

test('the front desk lends from another origin, on its cache and its subscription', async () => {
  const store = await serving(
    launch('npm', ['start'], {}, { cwd: 'examples/front-desk', detached: true }),
  );
  const operations = [];
  const page = await open(/http:\/\/127\S+/.exec(store.stdout)[0], {
    alsoTalksTo: store.url,
    before: (page) =>
      page.on(
        'request',
        (request) =>
          request.method() === 'POST' && operations.push(request.postDataJSON().operationName),
      ),
  });
  const [catalogue, customer, overdue] = ['Catalogue', 'Customer', 'Overdue'].map((name) =>
    page.getByRole('region', { name }),
  );
  const titles = catalogue.locator('li b');
  const status = page.getByRole('status');

  await titles.nth(7).waitFor();
  await page.getByRole('button', { name: 'Show more' }).click();
  await titles.nth(15).waitFor();
  const { videos } = await store.data('{ videos(sort: TITLE, first: 16) { nodes { title } } }');
  expect(await titles.allInnerTexts()).toEqual(videos.nodes.map(({ title }) => title));

  const videoId = await store.addVideo({ title: 'Solitaire <b>É</b>' });
  const customerId = await store.addCustomer({ name: 'Walk-in Test' });
  await page.getByLabel('Search titles').fill('solitaire <b>e');
  await page.getByLabel('Search customers').fill('walk-in');
  await customer.locator('li', { hasText: 'Walk-in Test' }).getByRole('button').click();
  await customer.getByText('0 out').waitFor();
  const video = catalogue.locator('li', { hasText: 'Solitaire <b>É</b>' });
  await video.getByText('1 of 1').waitFor();

  operations.length = 0;
  await video.getByRole('button').click();
  await video.getByText('0 of 1').waitFor();
  await customer.getByText('1 out').waitFor();
  await video.getByRole('button').click();
  await status.getByText(/No copy of video \d+ is available/).waitFor();
  await customer.getByRole('button', { name: 'Check in' }).click();
  await customer.getByText('0 out').waitFor();
  await video.getByText('1 of 1').waitFor();

  await store.post('/rentals/check-out', { customer_id: customerId, video_id: videoId });
  await video.getByText('0 of 1').waitFor();
  expect(operations).toEqual(['CheckOut', 'CheckOut', 'CheckIn']);

  const late = await overdue.locator('li').count();
  await overdue.getByRole('button').first().click();
  await customer
    .locator('li', { has: page.locator('.late') })
    .getByRole('button')
    .first()
    .click();
  await eventually(async () => (await overdue.locator('li').count()) === late - 1);
  await page.close();
}, 180_000);
