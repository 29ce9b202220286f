import type { FastifyReply } from 'fastify';
import type { ExecutionResult, FormattedExecutionResult } from 'graphql';
import { Failure } from '../http/failure.js';
import { formatWithCode } from './errors.js';

/** Gives each error a code, and `reply` the HTTP status and headers of its errors. */
export function respondWith(
  { data, errors }: ExecutionResult,
  reply: FastifyReply,
): FormattedExecutionResult {
  if (data === undefined) void reply.code(400);
  const formatted = errors?.map((error) => {
    const { originalError: cause } = error;
    if (cause instanceof Failure) void reply.code(cause.status).headers(cause.headers);
    return formatWithCode(error);
  });
  return { errors: formatted, data };
}
