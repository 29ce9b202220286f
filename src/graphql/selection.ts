// Fetching and decoding columns that nobody selected would take a good part of a page's time.
import {
  getNamedType,
  type FieldNode,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from 'graphql';
import { Extensions, Root, createParameterDecorator } from 'type-graphql';
import type { Projection } from '../records/projection.js';
import { outline, type Selected } from './outline.js';

/** Hands a field's resolver one property of its record, so that the field needs no other. */
export function Parent(property: string): ParameterDecorator {
  return (resolver, method, index) => {
    Root(property)(resolver, method as string, index);
    Extensions({ reads: property })(resolver, method as string);
  };
}

/** Hands a resolver what its selection will read of the record, or the page of them, that it returns. */
export const Projected = (): ParameterDecorator =>
  createParameterDecorator(({ info }) => projectionOf(info)) as ParameterDecorator;

const known = new WeakMap<FieldNode, Projection>();

function projectionOf(info: GraphQLResolveInfo): Projection {
  const node = info.fieldNodes[0] as FieldNode;
  // A field selected in several places is merged, and may be merged differently elsewhere.
  if (info.fieldNodes.length > 1) return propertiesRead(info);
  if (!known.has(node)) known.set(node, propertiesRead(info));
  return known.get(node);
}

function propertiesRead({ fieldNodes, fragments, returnType }: GraphQLResolveInfo): Projection {
  const type = getNamedType(returnType) as GraphQLObjectType;
  const document = { definitions: Object.values(fragments) };
  const selected = fieldNodes.flatMap((node) => outline(document, type, node.selectionSet));
  const ofRecord = type.getFields().edges
    ? [...under('nodes', selected), ...under('node', under('edges', selected))]
    : selected;
  const reads = ofRecord.map(({ field }) => (field.resolve ? field.extensions.reads : field.name));
  // A resolver that takes the whole record may read any of it.
  return reads.includes(undefined) ? undefined : [...new Set(reads as string[])].sort();
}

const under = (name: string, selected: Selected[]): Selected[] =>
  selected.flatMap(({ field, children }) => (field.name === name ? children : []));
