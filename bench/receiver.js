import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { runCommand } from './servers.js';

const MAX_DRAIN_SECONDS = 120;

/** Gives the store one webhook, on loopback, that takes every event. */
export async function startReceiver(session, databaseUrl) {
  const server = createServer((request, reply) => {
    receiver.received++;
    request.resume().on('end', () => reply.writeHead(204).end());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  await session.script('delete from webhooks');
  runCommand(databaseUrl, 'webhooks', 'add', `http://127.0.0.1:${server.address().port}/`);

  const receiver = {
    received: 0,
    /** Waits until nothing is left to deliver. */
    async drained() {
      const deadline = performance.now() + MAX_DRAIN_SECONDS * 1000;
      while ((await session.script("select from deliveries where status = 'WAITING' limit 1"))[0]) {
        if (performance.now() > deadline) throw new Error('The outbox does not drain');
        await sleep(20);
      }
    },
    stop: () => server.close().closeAllConnections(),
  };
  return receiver;
}
