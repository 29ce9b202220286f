import { ApolloServer, HeaderMap, type GraphQLRequestListener } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { FastifyBaseLogger, FastifyReply } from 'fastify';
import type { DocumentNode, GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import { nameTokenLimit } from './errors.js';
import type { Executor } from './executor.js';
import { toResponse } from './response.js';

export interface HttpContext {
  reply: FastifyReply;
  contentType: string;
}

export async function startApollo(
  schema: GraphQLSchema,
  execute: Executor,
  maxTokens: number,
  logger: FastifyBaseLogger,
): Promise<ApolloServer<HttpContext>> {
  // A syntax tree takes about a hundred times the memory of its text. What is worked out about a
  // document is kept in weak maps, so this bounds that too.
  const documents = new LRUCache<string, DocumentNode>({
    max: 500,
    maxSize: 250_000,
    sizeCalculation: ({ loc }) => loc?.end || 1,
  });

  // This documented hook replaces Apollo's execution with ours. Its `gateway` option could too, but
  // keeps every request's objects until a full garbage collection.
  const executing: GraphQLRequestListener<HttpContext> = {
    async responseForOperation({ source, document, operation, request, contextValue }) {
      const { operationName, variables = {} } = request;
      const submitted = { source, document, operation, operationName, variables };
      return toResponse(await execute(submitted, contextValue.reply), contextValue.contentType);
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
  context: HttpContext,
): Promise<string> {
  const { reply, contentType } = context;
  const { method, url, body, headers: given } = reply.request;
  const headers = new HeaderMap().set('accept', contentType);
  if (given['content-type']) headers.set('content-type', given['content-type']);
  const search = url.includes('?') ? url.slice(url.indexOf('?')) : '';
  const response = await apollo.executeHTTPGraphQLRequest({
    httpGraphQLRequest: { method, headers, search, body },
    context: () => Promise.resolve(context),
  });
  if (response.body.kind !== 'complete') throw new Error('No reply is sent in parts');
  for (const [name, value] of response.headers) void reply.header(name, value);
  void reply.code(response.status ?? 200);
  return response.body.string;
}
