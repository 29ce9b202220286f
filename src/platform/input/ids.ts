/** A record's id as a caller gave it: not yet known to be well formed. */
export type Reference = string | number;

export const MAX_ID = 2 ** 31 - 1;

/** Names no record, so a malformed or out-of-range id simply finds nothing. */
export const NO_ID = 0;

export function toId(reference: Reference): number {
  const id = typeof reference === 'number' || /^\+?\d+$/.test(reference) ? Number(reference) : NaN;
  return Number.isInteger(id) && id > 0 && id <= MAX_ID ? id : NO_ID;
}

export function isUuid(reference: Reference): reference is string {
  return (
    typeof reference === 'string' && /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(reference)
  );
}
