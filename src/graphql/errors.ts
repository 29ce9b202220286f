import {
  GraphQLError,
  type ExecutionResult,
  type GraphQLErrorExtensions,
  type GraphQLFormattedError,
} from 'graphql';
import { Refusal } from '../errors.js';
import { toFailure, type Failure, type Logged } from '../http/failure.js';

export const toGraphQLError = (failure: Failure): GraphQLError =>
  new GraphQLError(failure.message, { originalError: failure, extensions: { code: failure.code } });

/** What a resolver threw, unless it was meant for the caller. */
export function faultBehind({ originalError }: GraphQLError): Error | undefined {
  const meant = originalError instanceof GraphQLError || originalError instanceof Refusal;
  return meant ? undefined : originalError;
}

/** Gives refusals their code, and replaces each fault with what the caller may know of it. */
export function maskErrors(result: ExecutionResult, request: Logged): ExecutionResult {
  if (!result.errors) return result;
  // One failed batch fails many fields, and is logged once.
  const failures = new Map<Error, Failure>();
  const errors = result.errors.map((error) => {
    const { originalError } = error;
    if (originalError instanceof Refusal) {
      return reworded(error, error.message, {
        code: originalError.code,
        field: originalError.problems[0]?.field,
      });
    }
    const fault = faultBehind(error);
    if (!fault) return error;

    const failure = failures.get(fault) ?? toFailure(fault, request);
    failures.set(fault, failure);
    return reworded(error, failure.message, { code: failure.code, errorId: request.id }, failure);
  });
  return { ...result, errors };
}

/** The parser enforces this limit, and knows nothing of its name. */
export function nameTokenLimit(error: GraphQLFormattedError): GraphQLFormattedError {
  const limit = /^Syntax Error: Document contains more tha[nt] (\d+) tokens/.exec(
    error.message,
  )?.[1];
  if (!limit) return error;
  return {
    message: `The query is longer than MAX_TOKENS (${limit}).`,
    extensions: { code: 'LIMIT_EXCEEDED' },
  };
}

/** Goes by `locations`, because errors from graphql-jit and from a replay have no nodes. */
export function reworded(
  { path, locations }: GraphQLFormattedError,
  message: string,
  extensions?: GraphQLErrorExtensions,
  originalError?: Failure,
): GraphQLError {
  return Object.assign(new GraphQLError(message, { path, extensions, originalError }), {
    locations,
  });
}
