import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { FastifyBaseLogger, FastifyRequest } from 'fastify';
import { execute, type GraphQLSchema } from 'graphql';
import type { Context } from './context.js';
import { maskErrors } from './errors.js';

export interface HttpContext extends Context {
  request: FastifyRequest;
}

export async function startApollo(
  schema: GraphQLSchema,
  logger: FastifyBaseLogger,
): Promise<ApolloServer<HttpContext>> {
  const apollo = new ApolloServer<HttpContext>({
    // The gateway option is the one way to give Apollo an executor of our own.
    gateway: {
      onSchemaLoadOrUpdate(loaded) {
        loaded({ apiSchema: schema, coreSupergraphSdl: '' });
        return () => undefined;
      },
      load: () =>
        Promise.resolve({
          executor: async ({ document, request: { operationName, variables }, context }) => {
            const contextValue = context as unknown as HttpContext;
            const result = await execute({
              schema,
              document,
              operationName,
              variableValues: variables,
              contextValue,
            });
            return maskErrors(result, contextValue.request);
          },
        }),
      stop: () => Promise.resolve(),
    },
    logger,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    csrfPrevention: false,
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
