import { createKey, listKeys, revoke } from '../modules/access/service/keys.js';
import type { Role } from '../api/permissions.js';
import type { Settings } from '../settings.js';
import { printable } from './printable.js';
import { withStore } from './with-store.js';

export async function create(settings: Settings, name: string, role: Role): Promise<void> {
  console.log(
    await withStore(settings, ({ session, calendar }) => createKey(session, calendar, name, role)),
  );
  console.error('Keep this key: it is not shown again. Send it as Authorization: Bearer <key>.');
}

export async function list(settings: Settings): Promise<void> {
  const keys = await withStore(settings, ({ session }) => listKeys(session));
  if (keys.length === 0) console.error('There are no keys, so the store is open to this machine.');
  for (const { id, name, role, createdAt, revokedAt } of keys) {
    const state = revokedAt
      ? `revoked ${revokedAt.toISOString()}`
      : `created ${createdAt.toISOString()}`;
    console.log([id, printable(name), role, state].join('\t'));
  }
}

export async function remove(settings: Settings, name: string): Promise<void> {
  await withStore(settings, ({ session, calendar }) => revoke(session, calendar, name));
  console.log(printable(`Revoked ${name}.`));
}
