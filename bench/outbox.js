// Times one server as it drains a backlog of events to one webhook on loopback.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { Webhook } from 'standardwebhooks';
import { openDatabase, withSession } from '../dist/platform/db/open.js';
import { machine } from './machine.js';

const EVENTS = 10_000;
const dataDir = mkdtempSync(path.join(tmpdir(), 'video-store-bench-'));
const env = {
  PATH: process.env.PATH,
  DATA_DIR: dataDir,
  DATABASE_URL: '',
  SMTP_URL: '',
  BACKUP_DIR: '',
  PORT: '0',
  LOG_LEVEL: 'warn',
};

let verifier, started;
const received = new Set();
const receiver = createServer(async (request, reply) => {
  started ??= performance.now();
  const { data } = verifier.verify(await text(request), request.headers);
  reply.writeHead(204).end();
  if (received.add(data.customer_id).size === EVENTS) receiver.emit('drained');
}).listen(0, '127.0.0.1');
await once(receiver, 'listening');

const database = await openDatabase({ dataDir }, 'command');
let server;
try {
  const url = `http://127.0.0.1:${receiver.address().port}/`;
  const add = ['dist/main.js', 'webhooks', 'add', url];
  verifier = new Webhook((await promisify(execFile)(process.execPath, add, { env })).stdout.trim());
  // The triggers queue an event for each, while no server runs to send them.
  await withSession(database.address, (session) =>
    session.script(`insert into customers (name, registered_at)
      select 'Customer ' || n, now() from generate_series(1, ${EVENTS}) n`),
  );

  server = spawn(process.execPath, ['dist/main.js'], {
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  await once(receiver, 'drained', { signal: AbortSignal.timeout(100_000) });
  const seconds = (performance.now() - started) / 1000;
  console.log(
    `${machine()}\n${EVENTS} events in ${seconds.toFixed(1)} s: ${Math.round(EVENTS / seconds)} a second`,
  );
} finally {
  if (server?.kill()) await once(server, 'exit');
  receiver.close();
  await database.close();
  rmSync(dataDir, { recursive: true });
}
