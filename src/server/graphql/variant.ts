// graphql-jit gets `@skip`, `@include`, defaults and omitted variables wrong. So it is given a
// variant of the document, in which those have been settled for one pattern of variables.
import {
  Kind,
  visit,
  type ASTNode,
  type DirectiveNode,
  type DocumentNode,
  type OperationDefinitionNode,
  type SelectionNode,
  type ValueNode,
} from 'graphql';
import type { Variables } from '../../api/graphql/cost.js';

/** Gives a function whose result is equal for sets of variables that share a variant. */
export function variantKeyOf(
  document: DocumentNode,
  { variableDefinitions = [] }: OperationDefinitionNode,
): (variables: Variables) => string {
  const conditions = new Set<string>();
  visit(document, {
    Directive({ arguments: [condition] = [] }) {
      if (condition?.value.kind === Kind.VARIABLE) conditions.add(condition.value.name.value);
    },
  });
  const names = variableDefinitions.map(({ variable }) => variable.name.value);
  return (variables) => {
    let key = '';
    for (const name of names) {
      if (!Object.hasOwn(variables, name)) key += '-';
      else key += conditions.has(name) && variables[name] === true ? 'T' : '+';
    }
    return key;
  };
}

/** The operation and its fragments, with no directive, no default and no omitted variable. */
export function variantOf(
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Variables,
): DocumentNode {
  const defaults = new Map(
    operation.variableDefinitions?.map((each) => [each.variable.name.value, each.defaultValue]),
  );
  /** Undefined for an omitted variable with no default. */
  const settled = (value: ValueNode): ValueNode | undefined =>
    value.kind === Kind.VARIABLE && !Object.hasOwn(variables, value.name.value)
      ? defaults.get(value.name.value)
      : value;

  function excludes({ name, arguments: [argument] = [] }: DirectiveNode): boolean {
    const condition = argument && settled(argument.value);
    const holds =
      condition?.kind === Kind.VARIABLE
        ? variables[condition.name.value] === true
        : condition?.kind === Kind.BOOLEAN && condition.value;
    return name.value === 'skip' ? holds : !holds;
  }
  // Always a new node, because what is cached about a field depends on the fragments under it.
  const selection = (node: SelectionNode): SelectionNode | null =>
    node.directives?.some(excludes) ? null : { ...node, directives: [] };
  const namedValue = (node: ASTNode & { value: ValueNode }): ASTNode | null => {
    const value = settled(node.value);
    return value ? ({ ...node, value } as ASTNode) : null;
  };

  const definitions = document.definitions.filter(
    (each) => each === operation || each.kind === Kind.FRAGMENT_DEFINITION,
  );
  return visit(
    { ...document, definitions },
    {
      Field: selection,
      FragmentSpread: selection,
      InlineFragment: selection,
      Argument: namedValue,
      ObjectField: namedValue,
      ListValue: (node) => ({
        ...node,
        values: node.values.map((value) => settled(value) ?? { kind: Kind.NULL }),
      }),
      VariableDefinition: (node) =>
        Object.hasOwn(variables, node.variable.name.value)
          ? { ...node, defaultValue: undefined }
          : null,
    },
  );
}
