import type { FastifyReply, FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';
import { Failure } from './failure.js';

const HTML = 'text/html; charset=utf-8';
/** The types in which Apollo Server can answer. */
const JSON_TYPES = [
  'application/json; charset=utf-8',
  'application/graphql-response+json; charset=utf-8',
  'application/json; callbackSpec=1.0',
];

/** Whether the client ranks HTML above JSON, as a browser does. */
export const wantsPage = (request: FastifyRequest): boolean =>
  request.method !== 'POST' && new Negotiator(request).mediaType([...JSON_TYPES, HTML]) === HTML;

/** Keeps a cache from giving the page to a client that asked for JSON. CORS may have set `Vary` too. */
export function varyByAccept(reply: FastifyReply): void {
  void reply.header('vary', [reply.getHeader('vary') ?? [], 'Accept'].flat().join(', '));
}

/** Apollo Server checks this only after it has run the operation, and so committed a mutation. */
export function refuseUnlessJsonAccepted(request: FastifyRequest): void {
  const { accept } = request.headers;
  if (!accept || accept === '*/*' || new Negotiator(request).mediaType(JSON_TYPES)) return;
  throw new Failure(
    406,
    'BAD_REQUEST',
    'The Accept header must allow application/json or application/graphql-response+json.',
  );
}
