import { expect, test } from '@jest/globals';
import { auditServer } from 'graphql-http';
import { sharedShop } from '../support/shop.js';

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
