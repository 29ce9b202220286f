import { registerEnumType } from 'type-graphql';

/** Declares a GraphQL enum. Each value maps to its description, or to '' if it needs none. */
export function enumType<Value extends string>(
  name: string,
  description: string,
  values: Record<Value, string>,
): Record<string, string> {
  const entries = Object.entries<string>(values);
  const members = Object.fromEntries(entries.map(([value]) => [value, value]));
  const described = entries.filter(([, text]) => text !== '');
  const valuesConfig = Object.fromEntries(
    described.map(([value, text]) => [value, { description: text }]),
  );
  registerEnumType(members, { name, description, valuesConfig });
  return members;
}
