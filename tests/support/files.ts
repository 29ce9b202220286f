import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { newFolder } from './database.js';
import { run } from './processes.js';

export const fixture = (name) => path.resolve('tests/fixtures', name);

export function fileOf(content, name = 'file') {
  const file = path.join(newFolder(), name);
  writeFileSync(file, content);
  return file;
}

/** Runs the command line against a shop's database, while the shop is open. */
export const commandsOf =
  (shop, env = {}) =>
  (...args) =>
    run(args, { DATABASE_URL: shop.databaseUrl, ...env });

export async function succeed(running) {
  const { status, stdout, stderr } = await running;
  if (status !== 0) throw new Error(stderr);
  return stdout;
}
