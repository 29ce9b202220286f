import { Kind, type FieldNode, type GraphQLResolveInfo, type SelectionNode } from 'graphql';
import { createParameterDecorator } from 'type-graphql';

/**
 * Hands a resolver `true` if its selection names none of `details`, at any depth. Most lists show
 * a few short fields, and fetching the rest makes a page of 50 videos about a fifth slower.
 */
export function Brief(details: readonly string[]): ParameterDecorator {
  const known = new WeakMap<FieldNode, boolean>();

  function names(selection: SelectionNode, fragments: GraphQLResolveInfo['fragments']): boolean {
    if (selection.kind === Kind.FIELD && details.includes(selection.name.value)) return true;
    const inner =
      selection.kind === Kind.FRAGMENT_SPREAD ? fragments[selection.name.value] : selection;
    return inner?.selectionSet?.selections.some((each) => names(each, fragments)) ?? false;
  }

  return createParameterDecorator(({ info: { fieldNodes, fragments } }) =>
    fieldNodes.every((node) => {
      let brief = known.get(node);
      if (brief === undefined) known.set(node, (brief = !names(node, fragments)));
      return brief;
    }),
  ) as ParameterDecorator;
}
