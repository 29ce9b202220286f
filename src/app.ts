import { randomUUID } from 'node:crypto';
import Fastify, { type FastifyBaseLogger, type FastifyInstance } from 'fastify';
import { connect, type Address } from './db/client.js';
import { Session } from './db/session.js';
import { graphqlEndpoint } from './graphql/endpoint.js';
import { Failure } from './http/failure.js';
import { serveHealth } from './http/health.js';
import { servePages } from './http/pages.js';
import './http/route-config.js';
import { serveRest } from './rest/endpoints.js';
import { sendError } from './rest/errors.js';
import { restRoutes } from './routes.js';
import { schema } from './schema.js';
import type { Settings } from './settings.js';
import { createStore } from './store.js';
import { Calendar, type Clock } from './time/calendar.js';

export interface AppOptions {
  settings: Settings;
  /** Of a database that is already migrated. */
  address: Address;
  logger: FastifyBaseLogger;
  clock?: Clock;
}

/** The whole server, not yet listening. Closing it closes its database connections. */
export async function buildApp({
  settings,
  address,
  logger,
  clock,
}: AppOptions): Promise<FastifyInstance> {
  const client = connect(address, { max: 6 });
  const store = createStore(new Session(client), new Calendar(settings.storeTimezone, clock));

  const app = Fastify({
    loggerInstance: logger,
    genReqId: () => randomUUID(),
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 2000 },
    frameworkErrors: (error, request, reply) => void sendError(error, request, reply),
  });
  app.addHook('onClose', () => client.end({ timeout: 5 }));
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  app.setErrorHandler(sendError);
  app.setNotFoundHandler(({ method, url }) => {
    throw new Failure(404, 'NOT_FOUND', `There is no route ${method} ${url.split('?')[0]}`);
  });

  await servePages(app);
  serveHealth(app, store.session);
  serveRest(app, restRoutes(settings.dateOrder), store);
  await app.register(graphqlEndpoint, { schema, store });
  return app;
}
