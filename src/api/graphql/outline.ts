import {
  Kind,
  TypeNameMetaFieldDef,
  getNamedType,
  isObjectType,
  type DocumentNode,
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type SelectionSetNode,
} from 'graphql';

/** A selected field, with fragments spread. A field that a directive may skip is included. */
export interface Selected {
  parent: GraphQLObjectType;
  field: GraphQLField<unknown, unknown>;
  node: FieldNode;
  children: Selected[];
}

/** Without its resolver, because its value is known from the type alone. */
const TYPE_NAME = { ...TypeNameMetaFieldDef, resolve: undefined };

export const isTypeName = ({ field }: Selected): boolean => field === TYPE_NAME;

export const responseKey = ({ alias, name }: FieldNode): string => (alias ?? name).value;

export const countFields = (selected: Selected[]): number =>
  selected.reduce((count, { children }) => count + 1 + countFields(children), 0);

/** What a valid document selects of `type`, apart from `__schema` and `__type`. */
export function outline(
  document: Pick<DocumentNode, 'definitions'>,
  type: GraphQLObjectType,
  set: SelectionSetNode | undefined,
): Selected[] {
  // The schema has no interfaces or unions, so every fragment is on the type that it is spread in.
  return (set?.selections ?? []).flatMap((node): Selected[] => {
    if (node.kind === Kind.INLINE_FRAGMENT) return outline(document, type, node.selectionSet);
    if (node.kind === Kind.FRAGMENT_SPREAD) {
      return document.definitions.flatMap((fragment) =>
        fragment.kind === Kind.FRAGMENT_DEFINITION && fragment.name.value === node.name.value
          ? outline(document, type, fragment.selectionSet)
          : [],
      );
    }
    const name = node.name.value;
    const field = name === '__typename' ? TYPE_NAME : type.getFields()[name];
    if (!field) return [];
    const returned = getNamedType(field.type);
    const children = isObjectType(returned) ? outline(document, returned, node.selectionSet) : [];
    return [{ parent: type, field, node, children }];
  });
}
