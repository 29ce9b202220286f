import { expect, test } from '@jest/globals';
import { commandsOf, succeed } from '../../support/files.js';
import { startProvider } from '../../support/identity-provider.js';
import { asCustomer, bearer } from '../../support/keys.js';
import { openShop } from '../../support/shop.js';
import { rawSocketTo } from '../../support/sockets.js';

async function auditLog(client) {
  const { auditLog } = await client.data('{ auditLog { nodes { actor action } } }');
  return auditLog.nodes.map(({ actor, action }) => `${actor}: ${action}`).reverse();
}

test('a change is recorded under its caller, by any transport', async () => {
  const shop = await openShop();
  const url = await shop.listen();
  await shop.addCustomer({ name: 'Ann' });
  const cli = commandsOf(shop);
  const key = (await succeed(cli('keys', 'create', 'desk', '--role', 'admin'))).trim();
  await succeed(cli('keys', 'create', 'monitor', '--role', 'metrics'));
  await succeed(cli('keys', 'revoke', 'monitor'));
  const desk = shop.with(bearer(key));
  const details = { name: 'Bob', phone: '1', postal_code: '1' };
  await desk.post('/customers', details);
  await desk.post('/customers', details, { 'idempotency-key': 'one' });

  const ann = await asCustomer(shop, 1, { staff: desk });
  const move = (city) =>
    `mutation { updateCustomer(id: 1, input: { city: "${city}" }) { __typename } }`;
  await ann.graphql(move('Leeds'));
  await ann.graphql(move('York'), undefined, { 'idempotency-key': 'one' });
  await (await rawSocketTo(url, bearer(ann.token))).ask({ query: move('Hull') });
  await desk.must('revokeCustomerTokens', { customerId: 1 });

  expect(await auditLog(desk)).toEqual([
    'local: createCustomer',
    ...Array(2).fill('keys create: createKey'),
    'keys revoke: revokeKey',
    ...Array(2).fill('desk: createCustomer'),
    'desk: createCustomerToken',
    ...Array(3).fill('customer 1: updateCustomer'),
    'desk: revokeCustomerTokens',
  ]);
});

test("of a provider's subjects, only those of staff are recorded", async () => {
  const provider = await startProvider();
  const shop = await openShop({ env: provider.env });
  const as = async (client) => shop.with(bearer(await provider.token(client)));
  const [owner, ann] = [await as('owner'), await as('ann')];
  await owner.addCustomer({ signInSubject: 'ann' });
  await ann.must('updateCustomer', { id: 1, input: { city: 'Leeds' } });
  expect(await auditLog(owner)).toEqual(['owner: createCustomer', 'customer 1: updateCustomer']);
});
