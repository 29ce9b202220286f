import { z } from 'zod';

export function integer(min: number, max: number): z.ZodCoercedNumber {
  const allowed = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number(allowed).int(allowed).min(min, allowed).max(max, allowed);
}

export const oneOf = <const Value extends string>(...values: Value[]): z.ZodType<Value> =>
  z
    .string()
    .toLowerCase()
    .pipe(z.enum(values, `must be one of ${values.join(', ')}`));

export const limit = (standard: number, description: string): z.ZodDefault<z.ZodCoercedNumber> =>
  integer(1, 2 ** 31 - 1)
    .default(standard)
    .describe(`${description} (${standard})`);
