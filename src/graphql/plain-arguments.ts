import { getMetadataStorage, type ResolverData } from 'type-graphql';

/**
 * On every call, type-graphql copies a resolver's arguments into class instances and awaits a
 * validator, even with validation off. Our argument classes are only shapes, so once the schema
 * is built, resolvers are handed the arguments as they are.
 */
export function passArgumentsAsTheyAre(): void {
  for (const parameter of getMetadataStorage().params) {
    if (parameter.kind !== 'arg' && parameter.kind !== 'args') continue;
    const name = parameter.kind === 'arg' ? parameter.name : undefined;
    const resolver = ({ args }: ResolverData): unknown => (name === undefined ? args : args[name]);
    Object.assign(parameter, { kind: 'custom', options: {}, resolver });
  }
}
