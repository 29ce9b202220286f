import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { times } from '../support/client.js';
import { newDatabase, query } from '../support/database.js';
import { serve } from '../support/processes.js';
import { openMailbox, openReceiver, subscribe } from '../support/receivers.js';

const KILLS = 20;
const CLERKS = 4;

test(`with two instances and ${KILLS} kills, every committed event arrives, and no other`, async () => {
  const DATABASE_URL = await newDatabase();
  const mailbox = await openMailbox();
  const env = { DATABASE_URL, LOG_LEVEL: 'warn', ...mailbox.env };
  const [seen, accepted] = [new Set(), new Set()];
  // It is slow enough to be caught by kills, and fails the first attempt at every third event.
  const flaky = await openReceiver(async ({ headers, type, data }) => {
    const id = headers['webhook-id'];
    const fails = !seen.has(id) && seen.add(id).size % 3 === 0;
    await sleep(50);
    if (fails) return 503;
    accepted.add(`${type} ${data.rental_id}`);
    return 200;
  });
  await subscribe(DATABASE_URL, flaky, ['rental.*']);
  await subscribe(DATABASE_URL, await openReceiver((_request, reply) => void reply.destroy()));

  const servers = await times(2, () => serve(env));
  await servers[0].addVideo({ totalInventory: 1000 });
  await times(CLERKS, () => servers[0].addCustomer());

  let finished = false;
  const load = times(CLERKS, async (clerk) => {
    for (; !finished; await sleep(100)) {
      // With a key, the commit comes after the reply is built, so a kill more often undoes it.
      const send = (path) =>
        servers[clerk % 2]
          .post(
            path,
            { customer_id: clerk + 1, video_id: 1 },
            { 'idempotency-key': crypto.randomUUID() },
          )
          .catch(() => undefined);
      await send('/rentals/check-out');
      await send('/rentals/check-in');
    }
  });
  await times(2, async (place) => {
    for (let kill = 0; kill < KILLS / 2; kill++) {
      if (kill === 0) {
        const customerId = await servers[place].addCustomer({ email: `${place}@example.com` });
        await servers[place].must('placeHold', { customerId, videoId: 1 });
      }
      await sleep(100 + 30 * kill + 70 * place);
      await servers[place].stop('SIGKILL');
      servers[place] = await serve(env);
    }
  });
  finished = true;
  await load;
  // One that is certain to be undone, as a kill may or may not catch any.
  await query(
    DATABASE_URL,
    `begin; insert into rentals (customer_id, video_id, copy_id, checked_out_at, due_date)
    values (1, 1, 1000, now(), current_date); rollback`,
  );

  const waiting =
    "select from deliveries where status = 'WAITING' and webhook_id is distinct from 2";
  while ((await query(DATABASE_URL, waiting)).length > 0) await sleep(500);
  const committed = await query(
    DATABASE_URL,
    `select 'rental.checked_out ' || id as event from rentals
    union all select 'rental.returned ' || id from rentals where returned_at is not null`,
  );
  expect(committed.length).toBeGreaterThan(KILLS * 2);
  expect([...accepted].sort()).toEqual(committed.map(({ event }) => event).sort());
  expect(new Set(mailbox.messages.flatMap(({ to }) => to))).toEqual(
    new Set(['0@example.com', '1@example.com']),
  );
}, 240_000);
