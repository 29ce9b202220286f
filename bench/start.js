// Times the server from launch until it is ready, on an existing embedded store.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { machine } from './machine.js';

const DATA_DIR = mkdtempSync(path.join(tmpdir(), 'video-store-bench-'));

async function start() {
  const launched = performance.now();
  const server = spawn(process.execPath, ['dist/main.js'], {
    env: { ...process.env, DATA_DIR, DATABASE_URL: '', PORT: '0', LOG_LEVEL: 'warn' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  await once(server.stdout, 'data');
  const seconds = (performance.now() - launched) / 1000;
  await sleep(3000);
  const megabytes =
    /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))[1] / 1024;
  server.kill();
  await once(server, 'exit');
  return { seconds, megabytes };
}

try {
  const runs = [];
  for (let i = 0; i < 6; i++) runs.push(await start());
  // The first start makes the store.
  const { seconds, megabytes } = runs.slice(1).sort((a, b) => a.seconds - b.seconds)[2];
  console.log(
    `${machine()}\nReady in ${seconds.toFixed(1)} s, and idle at ${Math.round(megabytes)} MB`,
  );
} finally {
  rmSync(DATA_DIR, { recursive: true });
}
