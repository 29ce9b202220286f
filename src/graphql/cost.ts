import {
  Kind,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  valueFromASTUntyped,
  type OperationDefinitionNode,
} from 'graphql';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../records/page.js';
import type { Selected } from './outline.js';

export type Variables = Readonly<Record<string, unknown>>;

/** The assumed length of a nested list that has no pages, such as a video's genres. */
const SHORT_LIST = 3;
const SIZE_ARGUMENTS = new Set(['first', 'last', 'top']);

/** Gives a function for the number of objects that an operation could return, with full pages. */
export function costOf(
  operation: OperationDefinitionNode,
  selected: Selected[],
): (variables: Variables) => number {
  const defaults = new Map(
    operation.variableDefinitions?.map(({ variable, defaultValue }) => [
      variable.name.value,
      defaultValue && valueFromASTUntyped(defaultValue),
    ]),
  );

  function pageSize({ node }: Selected, variables: Variables): number {
    let size: number | undefined;
    for (const { name, value } of node.arguments ?? []) {
      if (!SIZE_ARGUMENTS.has(name.value)) continue;
      const isDefault = value.kind === Kind.VARIABLE && !Object.hasOwn(variables, value.name.value);
      const given = isDefault
        ? defaults.get(value.name.value)
        : valueFromASTUntyped(value, variables);
      // A size out of range is refused by its own list, with a better message.
      if (typeof given === 'number') size = Math.max(size ?? 0, Math.min(given, MAX_PAGE_SIZE));
    }
    return size ?? DEFAULT_PAGE_SIZE;
  }

  type Price = (variables: Variables, listLength: number) => number;
  function priceOf(fields: Selected[]): Price {
    const prices = fields
      .filter(({ field }) => !isLeafType(getNamedType(field.type)))
      .map((each): Price => {
        const { field, children } = each;
        const inner = priceOf(children);
        const isList = isListType(getNullableType(field.type));
        const isPaged = field.args.some(({ name }) => SIZE_ARGUMENTS.has(name));
        const itself = field.name === 'node' ? 0 : 1;
        return (variables, listLength) =>
          (isList ? listLength : 1) *
          (itself + inner(variables, isPaged ? pageSize(each, variables) : SHORT_LIST));
      });
    return (variables, listLength) =>
      prices.reduce((sum, price) => sum + price(variables, listLength), 0);
  }

  const price = priceOf(selected);
  return (variables) => price(variables, DEFAULT_PAGE_SIZE);
}
