import { expect, test } from '@jest/globals';
import { march } from '../support/counter.js';
import { eventually } from '../support/processes.js';
import { openShop } from '../support/shop.js';

test('the server prunes the audit log to AUDIT_LOG_DAYS', async () => {
  const shop = await openShop({ now: march(1) });
  await shop.addCustomer();
  shop.setTime(march(15));
  await shop.addCustomer();
  const entries = () => shop.sql('select customer_id from audit_log');
  expect(await entries()).toHaveLength(2);

  await openShop({ databaseUrl: shop.databaseUrl, env: { AUDIT_LOG_DAYS: '10' }, now: march(20) });
  await eventually(async () => (await entries()).length < 2);
  expect(await entries()).toEqual([{ customer_id: 2 }]);
});
