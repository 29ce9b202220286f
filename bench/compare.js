import { deepStrictEqual } from 'node:assert';
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { resetStock, sizeAt } from './data.js';
import { randomBelow } from './random.js';
import { startOurs, startPeers } from './servers.js';
import { WORKLOADS } from './workloads.js';

export const CONNECTIONS = 32;
const REQUESTS = 40_000;
const size = sizeAt(1);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const toLine = ({ path, body }) =>
  `${path} ${body ? JSON.stringify(body).replaceAll('"%s"', '%s') : ''}`;

/** A reply's values in order, without the names and wrappers that differ between servers. */
const valuesOf = (reply) =>
  reply !== null && typeof reply === 'object'
    ? Object.entries(reply).flatMap(([key, value]) => (key === 'pageInfo' ? [] : valuesOf(value)))
    : [String(reply)];

async function sample(server, { next, followUp, lends, sendsKey }) {
  const values = [];
  for (let i = 0; i < 20; i++) {
    const key = randomUUID();
    const request = JSON.parse(JSON.stringify(next()).replace('<key>', key));
    const headers = sendsKey ? { 'idempotency-key': key } : {};
    const reply = valuesOf(await server.ask({ ...request, headers }));
    if (reply.length === 0) throw new Error(`${server.name} gave an empty reply`);
    // Each check-out has a new rental id.
    values.push(lends ? reply.slice(1) : reply);
    if (!followUp) continue;
    const ids = reply.slice(0, 2);
    const body = JSON.parse(JSON.stringify(followUp.body).replaceAll('"%s"', () => ids.shift()));
    values.push(valuesOf(await server.ask({ ...followUp, body })).slice(1));
  }
  return values;
}

async function load({ server, file, followUp, pattern, sendsKey }, seconds) {
  const headers = Object.entries(server.headers).flatMap((header) => ['-H', header.join(': ')]);
  const script = [
    file,
    String(Math.floor(Math.random() * REQUESTS)),
    sendsKey ? randomUUID() : '-',
    ...(followUp ? [toLine(followUp), pattern] : []),
  ];
  const flags = [
    '-t1',
    `-c${CONNECTIONS}`,
    `-d${seconds}s`,
    '--timeout',
    '10s',
    '-s',
    'bench/wrk.lua',
    ...headers,
  ];
  const { stdout } = await promisify(execFile)('wrk', [...flags, server.url, '--', ...script]);
  const result = JSON.parse(stdout.trim().split('\n').at(-1));
  if (result.failures > 0) throw new Error(`${server.name} failed ${result.failures} requests`);
  return result;
}

/** Measures each workload on each server, in turn within every round. */
export async function compare(databaseUrl, folder, { seconds, rounds, only }) {
  const ours = await startOurs(databaseUrl);
  const servers = [ours];
  try {
    servers.push(...(await startPeers(databaseUrl)));
    const workloads = [];
    for (const { name, targets, prepare } of WORKLOADS.filter(({ name }) => only.test(name))) {
      const entrants = [];
      for (const server of servers.filter((each) => each === ours || targets[each.name])) {
        const plan = await prepare(server, { random: randomBelow(7), size, ours, databaseUrl });
        const file = path.join(folder, `${server.name}.requests`);
        entrants.push({ ...plan, server, file, results: [], values: await sample(server, plan) });
        if (plan.lends) await resetStock(databaseUrl, size);
        deepStrictEqual(entrants.at(-1).values, entrants[0].values);
        writeFileSync(file, Array.from({ length: REQUESTS }, () => toLine(plan.next())).join('\n'));
      }
      // Round 0 warms up.
      for (let round = 0; round <= rounds; round++) {
        for (const entrant of entrants) {
          const result = await load(entrant, seconds);
          if (round > 0) entrant.results.push(result);
          // Lets the requests still in flight finish.
          await sleep(300);
          if (entrant.lends) await resetStock(databaseUrl, size);
        }
      }
      const figures = entrants.map(({ server, results }) => [
        server.name,
        Object.fromEntries(
          ['perSecond', 'p50', 'p99'].map((key) => [
            key,
            median(results.map((result) => result[key])),
          ]),
        ),
      ]);
      workloads.push({ name, targets, ...Object.fromEntries(figures) });
      console.error(
        name,
        figures
          .map(
            ([server, { perSecond, p99 }]) =>
              `${server} ${Math.round(perSecond)}/s p99 ${p99.toFixed(0)}`,
          )
          .join(', '),
      );
    }
    return {
      workloads,
      megabytes: Object.fromEntries(servers.map((server) => [server.name, server.peakMegabytes()])),
    };
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}
