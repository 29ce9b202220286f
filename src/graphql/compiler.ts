import {
  BREAK,
  Kind,
  OperationTypeNode,
  execute,
  getVariableValues,
  visit,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { compileQuery, isCompiledQuery, type CompiledQuery } from 'graphql-jit';
import { LRUCache } from 'lru-cache';
import type { Context } from './context.js';
import type { Variables } from './cost.js';

export interface Runnable {
  document: DocumentNode;
  /** Undefined if the request does not say which of several to run. */
  operation: OperationDefinitionNode | undefined;
  operationName: string | undefined;
  variables: Variables;
}

interface Compiled {
  query: CompiledQuery['query'];
  accepts: (variables: Variables) => boolean;
}

/** So that a one-off query never pays for compiling. */
export const RUNS_BEFORE_COMPILING = 10;
const MAX_COMPILED = 100;

/** Runs operations with graphql-js, and those that keep coming back with graphql-jit. */
export class Compiler {
  private readonly runs = new WeakMap<OperationDefinitionNode, number>();
  private readonly compiled = new LRUCache<OperationDefinitionNode, Compiled>({
    max: MAX_COMPILED,
  });

  constructor(private readonly schema: GraphQLSchema) {}

  run(runnable: Runnable, contextValue: Context): ExecutionResult | Promise<ExecutionResult> {
    const { document, operation, operationName, variables } = runnable;
    const compiled =
      operation && (this.compiled.get(operation) ?? this.compileIfDue(document, operation));
    if (compiled?.accepts(variables)) return compiled.query(undefined, contextValue, variables);
    return execute({
      schema: this.schema,
      document,
      operationName,
      variableValues: variables,
      contextValue,
    });
  }

  private compileIfDue(
    document: DocumentNode,
    operation: OperationDefinitionNode,
  ): Compiled | undefined {
    const runs = (this.runs.get(operation) ?? 0) + 1;
    this.runs.set(operation, runs % RUNS_BEFORE_COMPILING);
    if (runs < RUNS_BEFORE_COMPILING) return undefined;

    const compiled = compilesFaithfully(document, operation)
      ? compileQuery(this.schema, document, operation.name?.value)
      : undefined;
    if (!compiled || !isCompiledQuery(compiled)) return undefined;
    const entry = {
      query: compiled.query,
      accepts: faithfulVariables(this.schema, document, operation),
    };
    this.compiled.set(operation, entry);
    return entry;
  }
}

/**
 * graphql-jit differs on `@skip` and `@include` in reused fragments and on names such as `valueOf`,
 * and goes on to a second mutation after a fault in the first. Introspection makes a great deal of
 * code, and runs seldom.
 */
function compilesFaithfully(document: DocumentNode, operation: OperationDefinitionNode): boolean {
  let faithful = operation.operation === OperationTypeNode.QUERY || !hasSeveralRoots(operation);
  const refuse = (): typeof BREAK => ((faithful = false), BREAK);
  visit(document, {
    Directive: refuse,
    Name: ({ value }) =>
      value === '__schema' || value === '__type' || value in Object.prototype
        ? refuse()
        : undefined,
  });
  return faithful;
}

/** A fragment at the root counts as several. */
export function hasSeveralRoots(operation: OperationDefinitionNode | undefined): boolean {
  const [first, ...others] = operation?.selectionSet.selections ?? [];
  return first?.kind !== Kind.FIELD || others.length > 0;
}

/**
 * graphql-jit turns a variable left out of an input object into null, which would clear the
 * field. It also mishandles null in place of a default, and accepts some invalid values.
 */
function faithfulVariables(
  schema: GraphQLSchema,
  document: DocumentNode,
  { variableDefinitions = [] }: OperationDefinitionNode,
): Compiled['accepts'] {
  const nested: string[] = [];
  visit(document, {
    Variable({ name }, _key, _parent, path) {
      if (path.includes('fields') || path.includes('values')) nested.push(name.value);
    },
  });
  const defaulted = variableDefinitions
    .filter(({ defaultValue }) => defaultValue)
    .map(({ variable }) => variable.name.value);
  return (variables) =>
    nested.every((name) => Object.hasOwn(variables, name)) &&
    defaulted.every((name) => variables[name] !== null) &&
    !getVariableValues(schema, variableDefinitions, variables, { maxErrors: 1 }).errors;
}
