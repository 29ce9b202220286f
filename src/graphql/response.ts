import { HeaderMap, type GraphQLResponse } from '@apollo/server';
import type { ExecutionResult, GraphQLError, OperationDefinitionNode } from 'graphql';
import { Failure } from '../http/failure.js';

/** Gives each error a code, as Apollo names them, and the reply the status that they amount to. */
export function toResponse(
  { data, errors }: ExecutionResult,
  operation: OperationDefinitionNode | undefined,
): GraphQLResponse {
  const http: GraphQLResponse['http'] = { headers: new HeaderMap() };
  if (data === undefined) http.status = 400;
  const formatted = errors?.map((error) => {
    if (error.originalError instanceof Failure) {
      const { status, headers } = error.originalError;
      http.status = status;
      for (const [name, value] of Object.entries(headers)) http.headers.set(name, value);
    }
    const code =
      error.extensions.code ??
      (operation ? codeOfEngineError(error) : 'OPERATION_RESOLUTION_FAILURE');
    return { ...error.toJSON(), extensions: { ...error.extensions, code } };
  });
  return { http, body: { kind: 'single', singleResult: { data, errors: formatted } } };
}

/** Of an error that graphql-js raised itself. Those about a value sent point into the document. */
function codeOfEngineError({ path, originalError }: GraphQLError): string {
  const isAboutInput = !path || (originalError as GraphQLError | undefined)?.nodes;
  return isAboutInput ? 'BAD_USER_INPUT' : 'INTERNAL_SERVER_ERROR';
}
