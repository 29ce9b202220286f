import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { text as textOf } from 'node:stream/consumers';
import { withSession } from '../dist/platform/db/open.js';

/** PostGraphile needs Node 22, so all three run on it. */
export const NODE = 'bench/node_modules/.bin/node';

async function start(name, args, env, headers = {}) {
  const child = spawn(NODE, args, {
    env: {
      PATH: process.env.PATH,
      NODE_ENV: 'production',
      GRAPHILE_ENV: 'production',
      TZ: 'UTC',
      ...env,
    },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(child, 'exit');
  const [output] = await Promise.race([once(child.stdout, 'data'), exited]);
  const port = /localhost:(\d+)/.exec(output)?.[1];
  if (!port) throw new Error(`${name} did not start`);
  const url = `http://127.0.0.1:${port}`;
  return {
    name,
    url,
    headers,
    // Not fetch, whose own millisecond would hide the growth of a quick request.
    async ask({ path, body, headers: own }) {
      const method = body ? 'POST' : 'GET';
      const sent = request(url + path, {
        method,
        headers: { ...headers, ...own, 'content-type': 'application/json' },
      });
      const [reply] = await once(sent.end(JSON.stringify(body)), 'response');
      const text = await textOf(reply);
      if (reply.statusCode !== 200 || /"errors"|"code"/.test(text))
        throw new Error(`${name}: ${text}`);
      return JSON.parse(text);
    },
    peakMegabytes: () =>
      Math.round(
        /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1] / 1024,
      ),
    stop: () => (child.kill(), exited),
  };
}

/** As shipped, logging and with a key. Only the rate limit is raised. */
export function startOurs(DATABASE_URL) {
  const create = ['dist/main.js', 'keys', 'create', `bench ${Date.now()}`, '--role', 'clerk'];
  const key = execFileSync(NODE, create, {
    env: { DATABASE_URL },
    encoding: 'utf8',
    stdio: 'pipe',
  }).trim();
  const env = { DATABASE_URL, PORT: '0', RATE_LIMIT: '1000000' };
  return start('ours', ['dist/main.js'], env, { authorization: `Bearer ${key}` });
}

export async function startPeers(DATABASE_URL) {
  await withSession({ url: DATABASE_URL }, (session) =>
    session.script(readFileSync('bench/peer/schema.sql', 'utf8')),
  );
  return Promise.all(
    ['postgraphile', 'floor'].map((name) =>
      start(name, [`bench/peer/${name}.js`], { DATABASE_URL }),
    ),
  );
}
