const NOT_PLAIN_ASCII = /[^ !#-[\]-~]/;
const DATE_TIME_BYTES = '"2000-01-01T00:00:00.000Z"'.length;

/** The bytes that `JSON.stringify` would give, found without building the whole text. */
export function jsonSize(value: unknown): number {
  if (typeof value === 'string') {
    return NOT_PLAIN_ASCII.test(value)
      ? Buffer.byteLength(JSON.stringify(value))
      : value.length + '""'.length;
  }
  if (value == null) return 'null'.length;
  if (typeof value === 'number' || typeof value === 'boolean') return String(value).length;
  if (value instanceof Date) return DATE_TIME_BYTES;
  let size = 1;
  if (Array.isArray(value)) for (const item of value) size += jsonSize(item) + 1;
  else for (const [key, item] of Object.entries(value)) size += key.length + 4 + jsonSize(item);
  return Math.max(size, 2);
}
