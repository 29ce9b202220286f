import { ApolloServer, type GraphQLRequestListener } from '@apollo/server';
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
      return toResponse(await execute(submitted, contextValue.reply));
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
