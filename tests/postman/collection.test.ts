import { createRequire } from 'node:module';
import path from 'node:path';
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { newDatabase, newFolder, query } from '../support/database.js';
import { succeed } from '../support/files.js';
import { launch, run, serve } from '../support/processes.js';

const COLLECTION = path.resolve('postman/video-store.postman_collection.json');
const NEWMAN = createRequire(COLLECTION).resolve('newman/bin/newman.js');
const FOLDERS = JSON.parse(readFileSync(COLLECTION, 'utf8')).item;

/** Runs the collection, and returns the names of the requests whose assertions ran. */
async function newman(variables) {
  const report = path.join(newFolder(), 'report.json');
  const flags = Object.entries(variables).flatMap((variable) => ['--env-var', variable.join('=')]);
  await launch(process.execPath, [
    NEWMAN,
    'run',
    COLLECTION,
    ...flags,
    '-r',
    'json',
    '--reporter-json-export',
    report,
  ]).finished;
  const { failures, executions } = JSON.parse(readFileSync(report, 'utf8')).run;
  expect(failures.map(({ source, error }) => `${source.name}: ${error.message}`)).toEqual([]);
  return [
    ...new Set(executions.filter(({ assertions }) => assertions).map(({ item }) => item.name)),
  ];
}
const namesIn = (folders) => folders.flatMap(({ item }) => item.map(({ name }) => name));

test('the collection passes on an open store, as it comes', async () => {
  const server = await serve({ DATABASE_URL: await newDatabase() });
  expect(await newman({ baseUrl: server.url })).toEqual(namesIn(FOLDERS.slice(0, -1)));
});

test('all of it passes with keys, beside a server whose database is gone', async () => {
  const env = { DATABASE_URL: await newDatabase(), FAILED_KEY_LIMIT: '1' };
  const key = async (role) =>
    (await succeed(run(['keys', 'create', role, '--role', role], env))).trim();
  const doomed = await newDatabase();
  const down = await serve({ DATABASE_URL: doomed });
  await query(
    process.env.TEST_POSTGRES_URL,
    `drop database ${new URL(doomed).pathname.slice(1)} with (force)`,
  );

  const variables = {
    apiKey: await key('admin'),
    catalogKey: await key('catalog'),
    downUrl: down.url,
  };
  expect(await newman({ ...variables, baseUrl: (await serve(env)).url })).toEqual(namesIn(FOLDERS));
});
