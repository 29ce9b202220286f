import type { FastifyInstance } from 'fastify';
import { DatabaseUnavailable } from './db/errors.js';

/** Repeats `chore` until the app closes, one run at a time. Every instance may run it at once. */
export function repeatWhileOpen(
  app: FastifyInstance,
  intervalMs: number,
  chore: () => Promise<unknown>,
): void {
  let running: Promise<unknown> | undefined;
  const timer = setInterval(() => {
    running ??= chore()
      .catch((error: unknown) => {
        // Requests and /readyz already report an outage.
        if (!(error instanceof DatabaseUnavailable))
          app.log.error({ err: error }, 'a chore failed');
      })
      .finally(() => (running = undefined));
  }, intervalMs).unref();
  app.addHook('onClose', async () => {
    clearInterval(timer);
    await running;
  });
}
