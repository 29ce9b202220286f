// What real clients send. The Postman collection covers each route's plain use.
import { describe, expect, test } from '@jest/globals';
import { times } from '../../support/client.js';
import { openShop, sharedShop } from '../../support/shop.js';

const shop = sharedShop({
  env: { STORE_TIMEZONE: 'America/Los_Angeles' },
  now: '2015-04-29T14:54:14Z',
});
const customer = { name: 'Zoë', postal_code: '02134', phone: '555-0100' };
const video = { title: 'Test Video', release_date: '1979-01-18', total_inventory: 2 };
const JSON_TYPE = { 'content-type': 'application/json' };
const FORM_TYPE = { 'content-type': 'application/x-www-form-urlencoded' };

async function multipart(fields) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  const encoded = new Response(form);
  const headers = { 'content-type': encoded.headers.get('content-type') };
  return [Buffer.from(await encoded.arrayBuffer()), headers];
}

describe('bodies', () => {
  test.each([
    ['JSON with extra fields', () => [{ ...customer, id: 777, videos_checked_out_count: 9 }]],
    ['JSON after a byte-order mark', () => [`\ufeff${JSON.stringify(customer)}`, JSON_TYPE]],
    ['JSON labelled as a form', () => [JSON.stringify(customer), FORM_TYPE]],
    ['a URL-encoded form', () => [new URLSearchParams(customer).toString(), FORM_TYPE]],
    ['a multipart form', () => multipart(customer)],
  ])('%s', async (_name, encode) => {
    const { status, body, headers } = await shop.post('/customers/', ...(await encode()));
    expect(status).toBe(201);
    expect(body).toEqual({
      ...customer,
      id: expect.any(Number),
      registered_at: 'Wed, 29 Apr 2015 07:54:14 -0700',
      videos_checked_out_count: 0,
    });
    expect((await shop.get(headers.location, JSON_TYPE)).body).toEqual(body);
  });

  test.each([
    ['no body', () => [undefined]],
    ['empty JSON', () => ['', JSON_TYPE]],
    ['an empty form', () => ['', FORM_TYPE]],
    ['an empty multipart form', () => multipart({})],
  ])('%s reports every missing field, and is a 404 on a missing record', async (_name, encode) => {
    const blank = ["can't be blank"];
    expect(await shop.post('/customers', ...(await encode()))).toMatchObject({
      status: 400,
      body: { errors: { name: blank, postal_code: blank, phone: blank }, code: 'INVALID_INPUT' },
    });
    expect((await shop.request('PUT', '/videos/9999', ...(await encode()))).status).toBe(404);
  });

  test.each([
    ['{"name":', JSON_TYPE, /not valid JSON/],
    ['[]', JSON_TYPE, /must be a JSON object/],
    [Buffer.from('{"name":"Zo\xeb"}', 'latin1'), JSON_TYPE, /not valid UTF-8/],
    ['name=Zo%EB', FORM_TYPE, /not valid UTF-8/],
    ['junk', { 'content-type': 'multipart/form-data; boundary=x' }, /not valid multipart/],
  ])('%s does not parse', async (sent, headers, cause) => {
    const { status, body } = await shop.post('/customers', sent, headers);
    expect([status, body.errors, body.details]).toEqual([
      400,
      ['Bad Request'],
      expect.stringMatching(cause),
    ]);
  });
});

test('a postal code comes back in the JSON type in which REST last received it', async () => {
  const { body } = await shop.post('/customers', { ...customer, postal_code: 75007 });
  const code = async () => (await shop.get(`/customers/${body.id}`)).body.postal_code;
  expect([body.postal_code, await code()]).toEqual([75007, 75007]);
  expect(await shop.read('customer', body.id, 'postalCode')).toEqual({ postalCode: '75007' });

  await shop.must('updateCustomer', { id: body.id, input: { postalCode: '00501' } });
  expect(await code()).toBe('00501');
  await shop.request('PUT', `/customers/${body.id}`, { ...customer, postal_code: '75007' });
  expect(await code()).toBe('75007');
});

test('PUT leaves alone the fields that it does not carry', async () => {
  const id = await shop.addVideo({ overview: 'Kept', rating: 'R', genres: ['Drama'] });
  await shop.request('PUT', `/videos/${id}`, { ...video, total_inventory: '42' });
  expect(await shop.read('video', id, 'overview rating genres { name } totalInventory')).toEqual({
    overview: 'Kept',
    rating: 'R',
    genres: [{ name: 'Drama' }],
    totalInventory: 42,
  });
});

describe('release dates', () => {
  test.each([
    '2000-12-31',
    '2000-12-31T23:30:00-08:00',
    '2000-12-31T00:00:00.000Z',
    'Sun, 31 Dec 2000 00:00:00 GMT',
    '12-31-2000',
    '31/12/2000',
  ])('%s is the last day of 2000', async (release_date) => {
    const { body } = await shop.post('/videos', { ...video, release_date });
    expect(body.release_date).toBe('2000-12-31');
  });

  test('DATE_ORDER decides where day and month could be swapped', async () => {
    const swappable = { ...video, release_date: '01-02-2000' };
    expect((await shop.post('/videos', swappable)).body.details).toMatch(/DATE_ORDER/);
    for (const [DATE_ORDER, date] of [
      ['mdy', '2000-01-02'],
      ['dmy', '2000-02-01'],
    ]) {
      const ordered = await openShop({ env: { DATE_ORDER } });
      expect((await ordered.post('/videos', swappable)).body.release_date).toBe(date);
    }
  });
});

describe('errors', () => {
  test('every bad field is reported at once', async () => {
    const { body } = await shop.post('/videos', {
      release_date: '1979-01-18',
      total_inventory: 'x',
    });
    expect(body).toEqual({
      errors: { title: ["can't be blank"], total_inventory: ['is not a number'] },
      details: 'Request body must include title. total_inventory must be a whole number.',
      code: 'INVALID_INPUT',
    });
  });

  test.each([
    ['title', 7],
    ['total_inventory', 1.5],
    ['total_inventory', -1],
    ['total_inventory', true],
    ['release_date', '2020-06-31'],
    ['release_date', 1999],
  ])('%s cannot be %j', async (field, value) => {
    const { status, body } = await shop.post('/videos', { ...video, [field]: value });
    expect([status, Object.keys(body.errors)]).toEqual([400, [field]]);
  });

  test.each([
    ['-1', 404],
    ['0', 404],
    ['9'.repeat(25), 404],
    ['not an id', 400],
    ['1.5', 400],
    ['%zz', 400],
  ])('the id %s is a %i everywhere', async (id, expected) => {
    const videoId = await shop.addVideo();
    const replies = await Promise.all([
      ...['', '/rentals', '/current', '/history'].map((list) =>
        shop.get(`/customers/${id}${list}`),
      ),
      shop.request('DELETE', `/videos/${id}`, undefined, JSON_TYPE),
      shop.post('/rentals/check-out', { customer_id: id, video_id: videoId }),
      shop.post('/rentals/check-in', { customer_id: id, video_id: videoId }),
    ]);
    for (const { status, body } of replies) {
      expect([status, Object.keys(body)]).toEqual([expected, ['errors', 'details', 'code']]);
    }
  });
});

describe('lists', () => {
  test('a long list is streamed whole, in order', async () => {
    const big = await openShop();
    await big.sql(`insert into customers (name, registered_at)
      select 'Customer ' || (n % 7), now() from generate_series(1, 1201) as n`);
    const { body, headers } = await big.get('/customers?sort=name');
    expect(headers['content-length']).toBeUndefined();
    expect(new Set(body.map(({ id }) => id)).size).toBe(1201);
    expect(body).toEqual(body.toSorted((a, b) => a.name.localeCompare(b.name) || a.id - b.id));

    const page = await big.get('/customers?sort=name&n=10&p=2');
    expect(page.body).toEqual(body.slice(10, 20));
    expect(page.headers['x-total-count']).toBe('1201');
    expect(page.headers.link).toContain('</customers?sort=name&n=10&p=3>; rel="next"');
    expect((await big.get('/customers?n=10&p=2147483647')).body).toEqual([]);
  });

  test('every list sorts by every field that it returns', async () => {
    const small = await openShop({ now: '2024-01-01T00:00:00Z' });
    await times(2, (i) =>
      small.post('/customers', { name: `N${9 - i}`, postal_code: `${9 - i}`, phone: `${i}` }),
    );
    await times(2, (i) =>
      small.post('/videos', {
        ...video,
        title: `T${9 - i}`,
        overview: `${i}`,
        total_inventory: 9 - i,
      }),
    );
    for (const [day, customerId, videoId] of [
      [4, 1, 1],
      [3, 1, 2],
      [2, 2, 1],
    ]) {
      small.setTime(`2024-01-0${day}T00:00:00Z`);
      await times(2, () => small.lend(customerId, videoId));
      await small.must('checkIn', { customerId, videoId });
    }
    small.setTime('2024-06-01T00:00:00Z');

    const nested = ['customers', 'videos'].flatMap((of) => [
      `/${of}`,
      `/${of}/1/rentals`,
      `/${of}/1/history`,
    ]);
    for (const path of [...nested, '/rentals/overdue']) {
      for (const key of Object.keys((await small.get(path)).body[0])) {
        const values = (await small.get(`${path}?sort=${key}`)).body.map((item) => item[key]);
        expect(values.length).toBeGreaterThan(1);
        expect([path, key, values]).toEqual([path, key, values.toSorted()]);
      }
    }
  });

  test.each([
    ['sort=secret', /sort must be one of id, title/],
    ['n=0', /n must be a whole number from 1/],
    ['n=0x2', /n must be a whole number from 1/],
    ['n=2&p=x', /p must be a whole number from 1/],
    ['n=1&n=2', /n must be a whole number/],
  ])('?%s says what is allowed', async (query, allowed) => {
    const { status, body } = await shop.get(`/videos?${query}`);
    expect([status, body.details]).toEqual([400, expect.stringMatching(allowed)]);
  });
});

test('odd headers are no fault', async () => {
  expect((await shop.get('/docs', { range: 'bytes=99999999-' })).status).toBe(416);
  expect((await shop.get('/docs', { 'if-match': '"x"' })).status).toBe(412);
  for (const type of ['', 'json']) {
    expect((await shop.request('PUT', '/videos/9999', '{}', { 'content-type': type })).status).toBe(
      404,
    );
    expect(
      (await shop.post('/customers', JSON.stringify(customer), { 'content-type': type })).status,
    ).toBe(201);
  }
});
