// Apollo Server answers a document's first POST, and the executor alone its later ones. No client may notice.
import { expect, test } from '@jest/globals';
import { sharedShop } from '../../support/shop.js';

const shop = sharedShop();
const LOOK_UP = 'query Find($id: ID! = 1) { video(id: $id) { title } }';
const APOLLO_CLIENT = { accept: 'application/graphql-response+json,application/json;q=0.9' };

let spaces = 0;

test.each(
  [
    [200, LOOK_UP, {}],
    [200, LOOK_UP, { variables: null, operationName: null, extensions: null }],
    [200, LOOK_UP, { operationName: '', extensions: { clientLibrary: {} } }, APOLLO_CLIENT],
    [200, LOOK_UP, { operationName: 'Find' }, { accept: 'application/json; callbackSpec=1.0' }],
    [400, LOOK_UP, { operationName: 'Other' }],
    [400, LOOK_UP, { operationName: 1 }],
    [400, LOOK_UP, { variables: { id: null } }, APOLLO_CLIENT],
    [400, LOOK_UP, { variables: [] }],
    [400, LOOK_UP, { variables: '{}' }],
    [400, LOOK_UP, { extensions: [] }],
    [200, LOOK_UP, { extensions: { persistedQuery: { version: 1, sha256Hash: 'a' } } }],
    [400, LOOK_UP, {}, { 'content-type': 'text/plain' }],
    [401, LOOK_UP, {}, { authorization: 'Bearer vsc_unknown' }],
    [400, `${LOOK_UP} query Other { today }`, {}],
    [400, '{ video(id: 1) { nope } }', {}],
    [400, '{ video(', {}],
    [200, '{ videos(first: -1) { totalCount } }', {}],
    [400, 'subscription { holdReady { id } }', {}],
    [200, 'mutation { checkIn(barcode: "none") { userErrors { code message } } }', {}],
    [400, 'mutation { checkIn { userErrors { code } } }', {}, { 'idempotency-key': '' }],
  ].map(([status, text, rest, headers = {}]) => ({ status, text, rest, headers })),
)(
  '$text with $rest and $headers gets $status, whether or not it is new',
  async ({ status, text, rest, headers }) => {
    const query = text + ' '.repeat(++spaces);
    const send = async () => {
      const reply = await shop.post('/graphql', { query, ...rest }, headers);
      const lasting = { ...reply.headers, date: undefined, 'x-request-id': undefined };
      return { status: reply.status, headers: lasting, text: reply.text };
    };
    const first = await send();
    await shop.graphql(query);

    expect(first.status).toBe(status);
    expect(await send()).toEqual(first);
  },
);

test('a mutation that was posted before still cannot be sent by GET', async () => {
  const query = 'mutation { createCustomer(input: { name: "A" }) { customer { id } } }';
  await shop.graphql(query);
  expect((await shop.get(`/graphql?query=${encodeURIComponent(query)}`)).status).toBe(405);
  expect(await shop.data('{ customers { totalCount } }')).toEqual({ customers: { totalCount: 1 } });
});
