import { HeaderMap, type GraphQLResponse } from '@apollo/server';
import type { ExecutionResult } from 'graphql';
import { Failure } from '../http/failure.js';
import { formatWithCode } from './errors.js';

/** Gives each error a code, and the reply the HTTP status of its errors. */
export function toResponse(
  { data, errors }: ExecutionResult,
  contentType: string,
): GraphQLResponse {
  const http: GraphQLResponse['http'] = {
    headers: new HeaderMap().set('content-type', contentType),
  };
  if (data === undefined) http.status = 400;
  const formatted = errors?.map((error) => {
    if (error.originalError instanceof Failure) {
      const { status, headers } = error.originalError;
      http.status = status;
      for (const [name, value] of Object.entries(headers)) http.headers.set(name, value);
    }
    return formatWithCode(error);
  });
  return { http, body: { kind: 'single', singleResult: { data, errors: formatted } } };
}
