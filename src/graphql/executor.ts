import type { FastifyReply } from 'fastify';
import { OperationTypeNode, type ExecutionResult, type GraphQLSchema } from 'graphql';
import { badRequest, toFailure } from '../http/failure.js';
import { REPLAYED, hasIdempotencyKey, idempotently } from '../http/idempotency.js';
import { takeTurn } from '../retries/queries.js';
import type { Store } from '../store.js';
import type { Admission } from './admission.js';
import { Compiler, hasSeveralRoots, type Runnable } from './compiler.js';
import { faultBehind, maskErrors, reworded, toGraphQLError } from './errors.js';

export interface Submitted extends Runnable {
  source: string;
}

export type Executor = (submitted: Submitted, reply: FastifyReply) => Promise<ExecutionResult>;

/** Admits and runs an operation that came over HTTP. */
export function createExecutor(
  schema: GraphQLSchema,
  admission: Admission,
  store: Store,
): Executor {
  const compiler = new Compiler(schema);

  async function runOnce(submitted: Submitted, reply: FastifyReply): Promise<ExecutionResult> {
    const { source, operation, operationName, variables } = submitted;
    const outcome = await idempotently(
      store,
      reply.request,
      [source, operationName, variables],
      async (store) => {
        if (hasSeveralRoots(operation)) await store.session.all(takeTurn, {});
        const result = await compiler.run(submitted, { store });
        // Undoes the whole request, so that its retry starts afresh.
        const fault = result.errors?.map(faultBehind).find(Boolean);
        if (fault) throw fault;
        return maskErrors(result, reply.request);
      },
    );
    if (outcome.kind === 'done') return outcome.reply;
    void reply.headers(REPLAYED);
    const errors = outcome.reply.errors?.map((error) =>
      reworded(error, error.message, error.extensions),
    );
    return { ...outcome.reply, errors };
  }

  return async (submitted, reply) => {
    const { request } = reply;
    const { document, operation, variables } = submitted;
    try {
      const errors = admission.validate(document);
      if (errors.length > 0) return { errors };
      if (operation?.operation === OperationTypeNode.SUBSCRIPTION) {
        throw badRequest(
          'A subscription needs a WebSocket to /graphql, with the graphql-ws protocol.',
        );
      }
      if (operation) admission.admit(request.caller, document, operation, variables);
      if (operation?.operation === OperationTypeNode.MUTATION && hasIdempotencyKey(request)) {
        return await runOnce(submitted, reply);
      }
      return maskErrors(await compiler.run(submitted, { store }), request);
    } catch (error) {
      return { errors: [toGraphQLError(toFailure(error, request))] };
    }
  };
}
