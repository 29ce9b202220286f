import { ApolloServer } from '@apollo/server';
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

  const apollo = new ApolloServer<HttpContext>({
    // The gateway option is the one way to give Apollo an executor of our own.
    gateway: {
      onSchemaLoadOrUpdate(loaded) {
        loaded({ apiSchema: schema, coreSupergraphSdl: '' });
        return () => undefined;
      },
      load: () =>
        Promise.resolve({
          executor: ({
            source,
            document,
            operation,
            request: { operationName, variables },
            context,
          }) =>
            execute(
              { source, document, operation, operationName, variables: variables ?? {} },
              (context as HttpContext).reply,
            ),
        }),
      stop: () => Promise.resolve(),
    },
    documentStore: {
      get: (key) => Promise.resolve(documents.get(key)),
      set: (key, document) => Promise.resolve(void documents.set(key, document)),
      delete: (key) => Promise.resolve(documents.delete(key)),
    },
    parseOptions: { maxTokens },
    formatError: nameTokenLimit,
    // The executor validates, once the limits have made that safe to do.
    dangerouslyDisableValidation: true,
    // The gate refuses foreign pages, without asking curl for an extra header.
    csrfPrevention: false,
    persistedQueries: false,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    logger,
    plugins: [
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  return apollo;
}
