import type { ApolloServer } from '@apollo/server';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { HttpContext } from './apollo.js';

/** What curl, Postman, Apollo Client and GraphiQL send. */
const REPLY_TYPES = new Map([
  [undefined, 'application/json'],
  ['*/*', 'application/json'],
  ['application/json', 'application/json'],
  ['application/graphql-response+json,application/json;q=0.9', 'application/graphql-response+json'],
]);

const fields = z.record(z.string(), z.unknown());
const plainBody = z.object({
  query: z.string().min(1),
  operationName: z.string().nullish(),
  variables: fields.nullish(),
  extensions: z.object({ persistedQuery: z.undefined().optional() }).nullish(),
});

/**
 * Apollo's HTTP layer parses `Accept` twice and copies every header, for each request. A
 * well-formed POST with a familiar `Accept` goes straight to Apollo's pipeline instead. For any
 * other request this returns nothing.
 */
export function answerPlainPost(
  apollo: ApolloServer<HttpContext>,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<string> | undefined {
  const type = REPLY_TYPES.get(request.headers.accept);
  const body = type && request.method === 'POST' && plainBody.safeParse(request.body).data;
  if (!body) return undefined;

  const operation = {
    query: body.query,
    operationName: body.operationName ?? undefined,
    variables: body.variables ?? undefined,
  };
  return apollo.executeOperation(operation, { contextValue: { reply } }).then(({ http, body }) => {
    if (body.kind !== 'single') throw new Error('The executor gives single results only');
    for (const [name, value] of http.headers) void reply.header(name, value);
    void reply.code(http.status ?? 200).header('content-type', `${type}; charset=utf-8`);
    const { errors, data } = body.singleResult;
    return `${JSON.stringify({ errors, data })}\n`;
  });
}
