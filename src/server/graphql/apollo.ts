import { ApolloServer, HeaderMap, type GraphQLRequestListener } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { FastifyBaseLogger, FastifyReply } from 'fastify';
import type { GraphQLSchema } from 'graphql';
import type { Documents } from './documents.js';
import { nameTokenLimit } from './errors.js';
import type { Executor } from './executor.js';
import { respondWith } from './response.js';

export interface HttpContext {
  reply: FastifyReply;
}

export async function startApollo(
  schema: GraphQLSchema,
  execute: Executor,
  { cache: documents }: Documents,
  maxTokens: number,
  logger: FastifyBaseLogger,
): Promise<ApolloServer<HttpContext>> {
  // This documented hook replaces Apollo's execution with ours. Its `gateway` option could too, but
  // keeps every request's objects until a full garbage collection.
  const executing: GraphQLRequestListener<HttpContext> = {
    async responseForOperation({ source, document, operation, request, contextValue }) {
      documents.set(source, document);
      const { operationName, variables = {} } = request;
      const submitted = { source, document, operation, operationName, variables };
      const { reply } = contextValue;
      const singleResult = respondWith(await execute(submitted, reply), reply);
      const http = { status: reply.statusCode, headers: new HeaderMap() };
      return { http, body: { kind: 'single', singleResult } };
    },
  };

  const apollo = new ApolloServer<HttpContext>({
    schema,
    documentStore: {
      get: (key) => Promise.resolve(documents.get(key)),
      set: (key, document) => Promise.resolve(void documents.set(key, document)),
      delete: (key) => Promise.resolve(documents.delete(key)),
    },
    parseOptions: { maxTokens },
    formatError: nameTokenLimit,
    // The executor validates, once the limits have made that safe to do.
    dangerouslyDisableValidation: true,
    // The gate already refuses other sites' pages, and needs no extra header from curl.
    csrfPrevention: false,
    persistedQueries: false,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    logger,
    plugins: [
      {
        requestDidStart({ request }) {
          // Some clients send an empty name for an operation that has none.
          if (request.operationName === '') request.operationName = undefined;
          return Promise.resolve(executing);
        },
      },
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  return apollo;
}

/** Passes a request to Apollo Server, with the only two headers that it reads, and gives its body. */
export async function answerWith(
  apollo: ApolloServer<HttpContext>,
  reply: FastifyReply,
): Promise<string> {
  const { method, url, body, headers: given } = reply.request;
  const headers = new HeaderMap();
  if (given.accept) headers.set('accept', given.accept);
  if (given['content-type']) headers.set('content-type', given['content-type']);
  const search = url.includes('?') ? url.slice(url.indexOf('?')) : '';
  const response = await apollo.executeHTTPGraphQLRequest({
    httpGraphQLRequest: { method, headers, search, body },
    context: () => Promise.resolve({ reply }),
  });
  if (response.body.kind !== 'complete') throw new Error('No reply is sent in parts');
  for (const [name, value] of response.headers) void reply.header(name, value);
  void reply.code(response.status ?? 200);
  return response.body.string;
}
