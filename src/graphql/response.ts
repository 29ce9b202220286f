import { HeaderMap, type GraphQLResponse } from '@apollo/server';
import type { ExecutionResult, OperationDefinitionNode } from 'graphql';
import { Failure } from '../http/failure.js';

/** Gives each error a code, as Apollo names them, and the reply the status that they amount to. */
export function toResponse(
  { data, errors }: ExecutionResult,
  operation: OperationDefinitionNode | undefined,
): GraphQLResponse {
  const http: GraphQLResponse['http'] = { headers: new HeaderMap() };
  const ran = data !== undefined;
  if (!ran) http.status = 400;
  const formatted = errors?.map((error) => {
    if (error.originalError instanceof Failure) {
      const { status, headers } = error.originalError;
      http.status = status;
      for (const [name, value] of Object.entries(headers)) http.headers.set(name, value);
    }
    const unrun = operation ? 'BAD_USER_INPUT' : 'OPERATION_RESOLUTION_FAILURE';
    const code = error.extensions.code ?? (ran ? 'INTERNAL_SERVER_ERROR' : unrun);
    return { ...error.toJSON(), extensions: { ...error.extensions, code } };
  });
  return { http, body: { kind: 'single', singleResult: { data, errors: formatted } } };
}
