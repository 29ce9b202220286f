import type { Action } from '../access/permissions.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** What calling the route amounts to. A route that states nothing is refused to everyone. */
    access?: Action | 'public';
  }
}
