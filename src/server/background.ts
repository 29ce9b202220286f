import type { FastifyInstance } from 'fastify';
import { DatabaseUnavailable } from '../platform/db/errors.js';

/** Repeats `task` until the app closes, one run at a time. Every instance may run it at once. */
export function repeatWhileOpen(
  app: FastifyInstance,
  intervalMs: number,
  task: () => Promise<unknown>,
): void {
  let running: Promise<unknown> | undefined;
  const timer = setInterval(() => {
    running ??= task()
      .catch((error: unknown) => {
        if (error instanceof DatabaseUnavailable) app.databaseHealth.report(error);
        else app.log.error({ err: error }, 'a background task failed');
      })
      .finally(() => (running = undefined));
  }, intervalMs).unref();
  app.addHook('onClose', async () => {
    clearInterval(timer);
    await running;
  });
}
