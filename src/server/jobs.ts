import type { FastifyInstance } from 'fastify';
import type { Connections } from '../platform/db/connections.js';
import { deleteExpiredReplies } from '../platform/idempotency/queries.js';
import type { Settings } from '../settings.js';
import type { Store } from '../store.js';
import { repeatWhileOpen } from './background.js';

const SWEEP_MS = 5000;

export interface JobServices {
  store: Store;
  connections: Connections;
  settings: Settings;
}

/** Starts the work that the server does by itself. Every instance does it. */
export async function startJobs(app: FastifyInstance, { store }: JobServices): Promise<void> {
  await store.holds.passOnLapsed();
  repeatWhileOpen(app, SWEEP_MS, () => store.holds.passOnLapsed());
  repeatWhileOpen(app, SWEEP_MS, () =>
    store.session.all(deleteExpiredReplies, { now: store.calendar.now() }),
  );
}
