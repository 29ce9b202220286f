import { getMetadataStorage, type ResolverData } from 'type-graphql';

/**
 * On every call, type-graphql sorts a resolver's parameters, copies its arguments into class
 * instances and awaits a validator, even with validation off. Our argument classes have no
 * methods, so this edits the library's metadata to pass the arguments unchanged.
 *
 * With 32 clients, a query of 20 customers with their rentals and videos took 253 µs of the
 * server's processor time instead of 331 µs. library-internals.test.ts fails if the library changes.
 */
export function passArgumentsAsTheyAre(): void {
  const { queries, mutations, fieldResolvers } = getMetadataStorage();
  for (const { params = [] } of [...queries, ...mutations, ...fieldResolvers]) {
    params.sort((a, b) => a.index - b.index);
    params.sort = () => params;
    for (const parameter of params) {
      if (parameter.kind !== 'arg' && parameter.kind !== 'args') continue;
      const name = parameter.kind === 'arg' ? parameter.name : undefined;
      const resolver = ({ args }: ResolverData): unknown =>
        name === undefined ? args : args[name];
      Object.assign(parameter, { kind: 'custom', options: {}, resolver });
    }
  }
}
