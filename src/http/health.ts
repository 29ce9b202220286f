import { sql } from 'drizzle-orm';
import type { FastifyInstance } from 'fastify';
import type { Session } from '../db/session.js';
import { command } from '../db/statement.js';

const ping = command(sql`select 1`);

export function serveHealth(app: FastifyInstance, session: Session): void {
  app.get('/healthz', { config: { access: 'public' } }, () => ({ status: 'ok' }));
  app.get('/readyz', { config: { access: 'public' } }, async () => {
    await session.all(ping, {});
    return { status: 'ok' };
  });
}
