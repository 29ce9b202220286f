import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { times } from '../support/client.js';
import { march } from '../support/counter.js';
import { newFolder, waitingLocks, whileLocked } from '../support/database.js';
import { commandsOf, fileOf, succeed } from '../support/files.js';
import { eventually } from '../support/processes.js';
import { openShop } from '../support/shop.js';

const nameOf = (day) => `video-store-2024-03-0${day}.backup`;
const logged = (shops, outcome) =>
  shops.flatMap(({ logs }) => logs.filter(({ msg }) => msg === `the nightly backup ${outcome}`));
const lastSuccess = async (shop) =>
  Number(/^backup_last_success_timestamp_seconds (.*)/m.exec((await shop.get('/metrics')).text)[1]);

async function filledShop() {
  const shop = await openShop();
  await shop.addVideo({ title: 'Alien' });
  return shop;
}

test('one instance writes the backup that was missed, and prunes only its own kind', async () => {
  const { databaseUrl } = await filledShop();
  const env = { BACKUP_DIR: newFolder(), BACKUPS_KEPT: '2' };
  for (const name of ['mine.backup', `${nameOf(1)}.unchecked.1.partial`])
    writeFileSync(path.join(env.BACKUP_DIR, name), 'x');

  for (const now of [march(1), march(2, '03:00'), march(5, '02:59')]) {
    const shops = await times(2, () => openShop({ databaseUrl, env, now }));
    await eventually(() => logged(shops, 'was written').length > 0);
    for (const shop of shops) expect(await lastSuccess(shop)).toBeGreaterThan(0);
    await Promise.all(shops.map((shop) => shop.close()));
    expect([logged(shops, 'was written').length, logged(shops, 'failed')]).toEqual([1, []]);
  }
  expect(readdirSync(env.BACKUP_DIR)).toEqual(['mine.backup', nameOf(2), nameOf(4)]);

  const copy = await openShop();
  await succeed(commandsOf(copy)('restore', path.join(env.BACKUP_DIR, nameOf(4))));
  expect(await copy.read('video', 1, 'title')).toEqual({ title: 'Alien' });
});

test('an empty store does not push out older backups', async () => {
  const env = { BACKUP_DIR: newFolder(), BACKUPS_KEPT: '1' };
  writeFileSync(path.join(env.BACKUP_DIR, nameOf(1)), 'x');
  const shop = await openShop({ env, now: march(2) });
  expect((await eventually(() => logged([shop], 'failed')[0])).cause).toContain('empty');
  expect(readdirSync(env.BACKUP_DIR)).toEqual([nameOf(1)]);
});

test('a folder that cannot be written is logged, and the store serves on', async () => {
  const shop = await openShop({ env: { BACKUP_DIR: fileOf('not a folder') } });
  expect((await eventually(() => logged([shop], 'failed')[0])).cause).toContain('ENOTDIR');
  expect(await lastSuccess(shop)).toBe(0);
});

test('stopping in the middle of a backup leaves the folder as it was', async () => {
  const { databaseUrl } = await filledShop();
  const env = { BACKUP_DIR: newFolder() };
  await whileLocked(databaseUrl, 'video_genres', async () => {
    const shop = await openShop({ databaseUrl, env });
    await eventually(() => waitingLocks(databaseUrl));
    await shop.close();
  });
  expect(readdirSync(env.BACKUP_DIR)).toEqual([]);
});
