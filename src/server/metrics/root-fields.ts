import type { GraphQLSchema, OperationDefinitionNode } from 'graphql';
import { Histogram, type Registry } from 'prom-client';
import { outline } from '../../api/graphql/outline.js';
import type { Executor, Submitted } from '../graphql/executor.js';
import { DURATION_BUCKETS } from '../http/observe.js';

/**
 * Times each operation under its root fields. Those come from the schema, whereas clients choose
 * operation names and aliases, which could be personal and have no bound.
 */
export function timeRootFields(
  registry: Registry,
  schema: GraphQLSchema,
  execute: Executor,
): Executor {
  const durations = new Histogram({
    name: 'graphql_root_field_duration_seconds',
    help: 'Time to run an operation over HTTP, under each of its root fields',
    labelNames: ['field', 'outcome'],
    buckets: DURATION_BUCKETS,
    registers: [registry],
  });
  const known = new WeakMap<OperationDefinitionNode, Set<string>>();

  function rootFields(
    document: Submitted['document'],
    operation: OperationDefinitionNode,
  ): Set<string> {
    let fields = known.get(operation);
    if (!fields) {
      const root = schema.getRootType(operation.operation);
      const selected = root ? outline(schema, document, root, operation.selectionSet) : [];
      fields = new Set(selected.map(({ parent, field }) => `${parent.name}.${field.name}`));
      known.set(operation, fields);
    }
    return fields;
  }

  return async (submitted, reply) => {
    const started = performance.now();
    const result = await execute(submitted, reply);
    // Without data it was refused before it ran, and its document may be invalid.
    if (result.data === undefined || !submitted.operation) return result;
    const seconds = (performance.now() - started) / 1000;
    const outcome = result.errors ? 'error' : 'ok';
    for (const field of rootFields(submitted.document, submitted.operation))
      durations.observe({ field, outcome }, seconds);
    return result;
  };
}
