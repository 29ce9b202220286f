import { DrizzleQueryError } from 'drizzle-orm';
import postgres from 'postgres';
import { codeOf, messageOf } from '../errors.js';

// Driver errors quote the query's values, which may be personal, so these replace them.

/** The database did not answer. A write in flight may or may not have been committed. */
export class DatabaseUnavailable extends Error {}

export class StatementTimedOut extends Error {}

export class StatementFailed extends Error {
  constructor(
    readonly code: string,
    readonly constraint: string | undefined,
    /** PostgreSQL's own words: fit for the operator's terminal, not for a log. */
    readonly explanation: string,
  ) {
    super(`PostgreSQL error ${code}${constraint ? ` on ${constraint}` : ''}`);
  }
}

export const DEADLOCK = '40P01';
export const LOCK_TIMED_OUT = '55P03';
const CANCELLED = '57014';
const UNAVAILABLE =
  /^(CONNECT|QUEUE_TIMEOUT|QUERY_TIMEOUT|ECONN|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_|EHOST|ENET|08|57P|53300|25P03)/;

export function translateDriverError(thrown: unknown): unknown {
  const error = thrown instanceof DrizzleQueryError ? thrown.cause : thrown;
  const code = codeOf(error) ?? '';
  if (UNAVAILABLE.test(code)) return new DatabaseUnavailable(messageOf(error));
  if (!(error instanceof postgres.PostgresError)) return error;
  // PostgreSQL has refused or ended the connection itself.
  if (error.severity === 'FATAL') return new DatabaseUnavailable(error.message);
  if (code === CANCELLED) return new StatementTimedOut(error.message);
  return new StatementFailed(code, error.constraint_name, error.message);
}

export function violates(error: unknown, constraint: string): boolean {
  return error instanceof StatementFailed && error.constraint === constraint;
}
