import { expect, test } from '@jest/globals';
import { auditServer } from 'graphql-http';
import { sharedShop } from '../../support/shop.js';

const shop = sharedShop();

test('the GraphQL over HTTP audit passes every MUST', async () => {
  const results = await auditServer({ url: `${await shop.listen()}/graphql` });
  const failed = results.filter(({ status }) => status !== 'ok').map(({ name }) => name);

  expect(results.filter(({ name }) => name.startsWith('MUST')).length).toBeGreaterThan(10);
  // Apollo Server answers a request that cannot run with 400, whichever type the client accepts.
  expect(failed).toEqual([
    'SHOULD use 200 status code on document parsing failure when accepting application/json',
    'SHOULD use 200 status code on document validation failure when accepting application/json',
    'SHOULD use a status code of 200 on variable coercion failure when accepting application/json',
  ]);
});

test('a browser gets the playground, with every file from this server', async () => {
  const page = await shop.get('/graphql', { accept: 'text/html' });
  expect(page.headers['content-security-policy']).toContain("default-src 'self'");
  const files = [...page.text.matchAll(/(?:src|href)="(.*?)"/g)].map(([, url]) => url);
  expect(files).toContain('/assets/playground.js');
  for (const file of files) expect((await shop.get(file)).status).toBe(200);
  expect((await shop.get('/assets/..%2Fmain.js')).status).toBe(404);
});

test.each([
  ['text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8', 'text/html'],
  ['application/json;q=0.5, TEXT/HTML', 'text/html'],
  ['application/json, text/html;q=0.1', 'application/json'],
  ['text/html;q=0, */*', 'application/json'],
  ['*/*', 'application/json'],
])('a GET that accepts %s gets %s', async (accept, type) => {
  for (const path of ['/graphql?query={__typename}', '/']) {
    const { status, headers } = await shop.get(path, { accept });
    expect([status, headers['content-type'].split(';')[0]]).toEqual([200, type]);
    expect(headers.vary).toMatch(/Accept/);
  }
});

test.each([
  'text/html',
  'application/json;q=0',
  'application/json; charset=latin1',
  'multipart/mixed',
  'x',
])('a mutation that accepts only %s gets 406, and does not run', async (accept) => {
  const mutation = 'mutation { createCustomer(input: { name: "A" }) { customer { id } } }';
  const { status, body } = await shop.graphql(mutation, undefined, { accept });
  expect([status, body.errors[0].extensions.code]).toEqual([406, 'BAD_REQUEST']);
  expect((await shop.get('/customers')).body).toEqual([]);
});

test('an empty operationName is no name', async () => {
  const answer = { data: { __typename: 'Query' } };
  const post = (query) => shop.post('/graphql', { query, operationName: '' });
  expect((await post('query A { __typename }')).body).toEqual(answer);
  expect((await shop.get('/graphql?query={__typename}&operationName=')).body).toEqual(answer);
  expect(await post('query A { __typename } query B { __typename }')).toMatchObject({
    status: 400,
    body: { errors: [{ extensions: { code: 'OPERATION_RESOLUTION_FAILURE' } }] },
  });
});

test('a body that is not JSON gets a GraphQL error', async () => {
  const { status, body } = await shop.post('/graphql', '{', { 'content-type': 'application/json' });
  expect(status).toBe(400);
  expect(body.errors[0].message).toMatch(/not valid JSON/);
});

test.each(['"2020-06-31"', '"31/12/2020"', '20201231'])('%s is not a Date', async (date) => {
  const { body } = await shop.graphql(
    `mutation { createVideo(input: { title: "T", totalInventory: 1, releaseDate: ${date} }) { video { id } } }`,
  );
  expect(body.errors[0].message).toMatch(/YYYY-MM-DD/);
});
