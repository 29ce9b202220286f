import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { parseInput } from '../input/parse.js';
import type { Store } from '../store.js';
import { readFields } from './body.js';
import { INTEGER } from './fields.js';
import { listHandler } from './list.js';
import { isList, type Call, type RecordRoute, type Route } from './route.js';

const NO_BODY = z.never();
const pathParameters = z.object({
  id: z.string().regex(INTEGER, 'must be an integer').default(''),
});

export function serveRest(app: FastifyInstance, routes: Route[], store: Store): void {
  for (const route of routes) {
    const config = { access: route.access };
    if (isList(route)) {
      const handle = listHandler(route);
      app.get(route.path, { config }, (request, reply) =>
        handle(callOf(request, store, NO_BODY), request, reply),
      );
    } else {
      app.route({
        method: route.method,
        url: route.path,
        config,
        handler: async (request, reply) => {
          const { status, body, location } = await answer(route, request, store);
          if (location) void reply.header('location', location);
          return reply.code(status).send(body);
        },
      });
    }
  }
}

interface Answer {
  status: number;
  body: unknown;
  location?: string;
}

async function answer(route: RecordRoute, request: FastifyRequest, store: Store): Promise<Answer> {
  const body = await route.handle(callOf(request, store, route.body ?? NO_BODY));
  if (!route.creates) return { status: 200, body };
  return { status: 201, body, location: `${route.path}/${(body as { id: number }).id}` };
}

function callOf<Body>(request: FastifyRequest, store: Store, body: z.ZodType<Body>): Call<Body> {
  return {
    store,
    id: parseInput(pathParameters, request.params).id,
    body: async () =>
      parseInput(body, await readFields(request.body, request.headers['content-type'])),
  };
}
