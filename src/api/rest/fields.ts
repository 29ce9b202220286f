import { z } from 'zod';
import { BLANK, blankOr } from '../../platform/input/fields.js';
import { readDate, type DateOrder } from '../../platform/time/spellings.js';

export const INTEGER = /^[+-]?\d+$/;

/** Any integer will do, however large: one that names no record is a 404, not a 400. */
export const recordId = z
  .union([z.number(), z.string().trim()], { error: blankOr('must be an integer') })
  .refine((id) => (typeof id === 'number' ? Number.isInteger(id) : INTEGER.test(id)), {
    error: blankOr('must be an integer'),
  })
  .meta({ description: 'An integer, as a number or as text.', examples: [1] });

export function spelledDate(order: DateOrder | undefined): z.ZodType<string> {
  return z
    .string({ error: blankOr('must be a date, as text') })
    .trim()
    .min(1, BLANK)
    .transform((text, context) => {
      const reading = readDate(text, order);
      if (typeof reading === 'string') return reading;
      context.addIssue(reading.reason);
      return z.NEVER;
    })
    .meta({
      description: 'An ISO date or date-time, RFC 2822, or a date like 12-31-2000.',
    });
}

export const dateReply = z.string().meta({ format: 'date' });

export const deletedReply = z.strictObject({ id: z.int() }).meta({ title: 'Deleted' });
