import type { FastifyInstance } from 'fastify';
import type { DatabaseHealth } from '../../platform/db/health.js';

declare module 'fastify' {
  interface FastifyInstance {
    databaseHealth: DatabaseHealth;
  }
}

export function serveHealth(app: FastifyInstance): void {
  app.get('/healthz', { config: { access: 'public' } }, () => ({ status: 'ok' }));
  app.get('/readyz', { config: { access: 'public' } }, async () => {
    await app.databaseHealth.check();
    return { status: 'ok' };
  });
}
