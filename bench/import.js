// Times the real `import` command, from start to exit, on a new embedded store.
import { spawnSync } from 'node:child_process';
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { machine } from './machine.js';
import { randomBelow } from './random.js';

const folder = mkdtempSync(path.join(tmpdir(), 'video-store-bench-'));
const random = randomBelow(1);
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.log("rss",process.resourceUsage().maxRSS))';
const localTime = (time) => new Date(time).toISOString().slice(0, 19).replace('T', ' ');

const FILES = {
  videos: [
    'id,title,release_date,copies,genre',
    (i) => `${i},Title ${i},1990-01-01,5,Genre ${i % 20}`,
  ],
  customers: [
    'id,first_name,last_name,email,phone,zip,address,registered_at',
    (i) =>
      `${i},Zoë${random(5000)},Sample${random(50_000)},c${i}@example.com,555-${random(1e7)},0${random(9999)},${i} Example Road,${localTime(1.2e12 + random(2e8) * 1000)}`,
  ],
  // In no order. One in fifty is still out.
  rentals: [
    'customer_id,video_id,rental_date,return_date',
    (i, scale) => {
      const lent = 1.4e12 + random(3e8) * 1000;
      const open = i % 50 === 0;
      const video = 1 + (open ? (i / 50) % (1000 * scale) : random(1000 * scale));
      const returned = open ? '' : localTime(lent + (10_000 + random(900_000)) * 1000);
      return `${1 + random(10_000 * scale)},${video},${localTime(lent)},${returned}`;
    },
  ],
};

async function measure(kind, rows, scale) {
  const [header, row] = FILES[kind];
  const file = path.join(folder, `${kind}.csv`);
  await pipeline(function* () {
    yield `${header}\n`;
    for (let i = 1; i <= rows; i++) yield `${row(i, scale)}\n`;
  }, createWriteStream(file));

  const env = {
    DATA_DIR: path.join(folder, `store-${scale}`),
    DATABASE_URL: '',
    STORE_TIMEZONE: 'America/New_York',
  };
  const started = performance.now();
  const args = ['--import', REPORT_MEMORY, 'dist/main.js', 'import', kind, file];
  const { stdout, stderr } = spawnSync(process.execPath, args, {
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
  const seconds = (performance.now() - started) / 1000;
  if (!stdout.includes(`${rows} ${kind} added`)) throw new Error(stderr);
  return { rows, seconds, megabytes: Math.round(/rss (\d+)/.exec(stdout)[1] / 1024) };
}

try {
  const results = { customers: [], rentals: [] };
  for (const scale of [1, 10]) {
    await measure('videos', 1000 * scale, scale);
    results.customers.push(await measure('customers', 10_000 * scale, scale));
    results.rentals.push(await measure('rentals', 100_000 * scale, scale));
  }
  console.log(machine());
  for (const [kind, runs] of Object.entries(results)) {
    for (const { rows, seconds, megabytes } of runs)
      console.log(`${rows} ${kind}: ${seconds.toFixed(1)} s, ${megabytes} MB`);
    console.log(
      `Ten times the ${kind}: ${(runs[1].seconds / runs[0].seconds).toFixed(1)} times the time`,
    );
  }
} finally {
  rmSync(folder, { recursive: true });
}
