import { createKey } from '../../src/modules/access/service/keys.js';
import { withSession } from '../../src/platform/db/open.js';
import { Calendar } from '../../src/platform/time/calendar.js';
import { eventually } from './processes.js';

export const bearer = (key) => ({ authorization: `Bearer ${key}` });

/** A client of `shop` with a new key. The shop has noticed the key when this returns. */
export async function withRole(shop, role, name = crypto.randomUUID()) {
  const key = await withSession({ url: shop.databaseUrl }, (session) =>
    createKey(session, new Calendar('UTC'), name, role),
  );
  await eventually(async () => (await shop.get('/videos?n=1')).status === 401);
  return { ...shop.with(bearer(key)), key };
}
