export const REFUSAL_CODES = [
  'INVALID_INPUT',
  'NOT_FOUND',
  'OUT_OF_STOCK',
  'NO_OPEN_RENTAL',
  'HAS_OPEN_RENTALS',
  'DUPLICATE',
  'ON_HOLD',
  'HOLD_ENDED',
  'RENTAL_LIMIT',
  'RENEWAL_LIMIT',
  'DEBT_LIMIT',
  'OWES_MONEY',
  'HAS_CREDIT',
  'ANONYMIZED',
] as const;
export type RefusalCode = (typeof REFUSAL_CODES)[number];

export interface Problem {
  field?: string | undefined;
  /** A whole sentence. */
  message: string;
  /** What is wrong with the field's value, worded to follow its name: "can't be blank". */
  reason?: string;
}

/** A rule of the store said no. Nothing was written. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    readonly problems: readonly Problem[],
  ) {
    super(problems.map((problem) => problem.message).join(' '));
  }

  static of(code: RefusalCode, message: string, field?: string): Refusal {
    return new Refusal(code, [{ field, message }]);
  }

  static invalid(field: string, reason: string): Refusal {
    return new Refusal('INVALID_INPUT', [{ field, reason, message: `${field} ${reason}.` }]);
  }

  static notFound(noun: string, reference: string | number, field?: string): Refusal {
    return Refusal.of('NOT_FOUND', `${noun} ${reference} was not found`, field);
  }
}

/** Something the person running a command can put right. The message says how. */
export class OperatorError extends Error {}

/** The `code` of a system or driver error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : undefined;
}

export function messageOf(error: unknown): string {
  return (error as Partial<Error> | null)?.message || (codeOf(error) ?? String(error));
}
