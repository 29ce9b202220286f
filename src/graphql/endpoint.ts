import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance } from 'fastify';
import type { GraphQLSchema } from 'graphql';
import { decodeText, parseJson } from '../http/body.js';
import { toFailure } from '../http/failure.js';
import { sendPage, wantsPage } from '../http/pages.js';
import type { Store } from '../store.js';
import { startApollo } from './apollo.js';

export interface GraphQLOptions {
  schema: GraphQLSchema;
  store: Store;
}

/** A Fastify plugin: GraphQL over HTTP, and the playground for a browser. */
export async function graphqlEndpoint(
  app: FastifyInstance,
  { schema, store }: GraphQLOptions,
): Promise<void> {
  const apollo = await startApollo(schema, app.log);

  app.addContentTypeParser(
    'application/json',
    { parseAs: 'buffer' },
    (request, body: Buffer, done) => {
      try {
        done(null, parseJson(decodeText(body, request.headers['content-type'])));
      } catch (error) {
        done(error as Error);
      }
    },
  );
  app.setErrorHandler((error, request, reply) => {
    const { status, code, message, headers } = toFailure(error, request);
    return reply
      .code(status)
      .headers(headers)
      .send({ errors: [{ message, extensions: { code } }] });
  });

  const handle = fastifyApolloHandler(apollo, {
    context: (request) => Promise.resolve({ store, request }),
  });
  app.route({
    method: ['GET', 'POST'],
    url: '/graphql',
    config: { access: 'browse' },
    handler(request, reply) {
      return wantsPage(request) ? sendPage(reply, 'playground') : handle.call(this, request, reply);
    },
  });
}
