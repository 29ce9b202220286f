import { PostgresJsSession } from 'drizzle-orm/postgres-js';
import type postgres from 'postgres';
import { DEADLOCK, StatementFailed, translateDriverError } from './errors.js';
import { dialect, type Statement } from './statement.js';

type Client = postgres.Sql | postgres.TransactionSql;

const MAX_ATTEMPTS = 3;
const PAGE_ROWS = 1000;

/** Where statements run: the pool, or one transaction. */
export class Session {
  private readonly drizzle;

  constructor(
    readonly client: Client,
    private readonly onRead?: (statement: Statement<never>, rows: unknown[]) => void,
  ) {
    this.drizzle = new PostgresJsSession(client as postgres.Sql, dialect, undefined);
  }

  async all<Values extends object, Row>(
    statement: Statement<Values, Row>,
    values: NoInfer<Values>,
  ): Promise<Row[]> {
    const { query, toRows } = statement;
    // Any name makes Drizzle prepare the statement on the server; the driver picks the real one.
    const prepared = this.drizzle.prepareQuery(query, undefined, 'prepared', true, toRows);
    try {
      const rows = (await prepared.execute(values as Record<string, unknown>)) as Row[];
      this.onRead?.(statement, rows);
      return rows;
    } catch (error) {
      throw translateDriverError(error);
    }
  }

  async first<Values extends object, Row>(
    statement: Statement<Values, Row>,
    values: NoInfer<Values>,
  ): Promise<Row | undefined> {
    return (await this.all(statement, values))[0];
  }

  async one<Values extends object, Row>(
    statement: Statement<Values, Row>,
    values: NoInfer<Values>,
  ): Promise<Row> {
    const [row] = await this.all(statement, values);
    if (row === undefined) throw new Error(`Expected a row from: ${statement.query.sql}`);
    return row;
  }

  /** For a statement that is a whole change by itself, and that waits for no row lock. */
  sharingCommit<Values extends object, Row>(
    statement: Statement<Values, Row>,
    values: NoInfer<Values>,
  ): Promise<Row[]> {
    return this.all(statement, values);
  }

  /** For bulk work, whose SQL runs once and is not worth preparing. */
  async script<Row extends object = object>(
    text: string,
    values: (string | number | Date | null)[] = [],
  ): Promise<Row[]> {
    return this.client.unsafe<Row[]>(text, values);
  }

  /** Reads a result of any size through a cursor. */
  pages<Row extends object = object>(text: string): AsyncIterable<Row[]> {
    return this.client.unsafe<Row[]>(text).cursor(PAGE_ROWS);
  }

  /** Reads the store as it stood at one moment, without holding up any change. */
  snapshot<T>(read: (tx: Session) => Promise<T>): Promise<T> {
    return this.transaction(read, 'isolation level repeatable read read only');
  }

  /**
   * Inside a transaction this is a savepoint. `work` must use only `tx`: waiting for a second
   * connection while holding one can starve the pool.
   */
  async transaction<T>(work: (tx: Session) => Promise<T>, mode = ''): Promise<T> {
    const nested = 'savepoint' in this.client;
    for (let attempt = 1; ; attempt++) {
      try {
        const begin = (client: Client): Promise<T> => work(new Session(client, this.onRead));
        return await (this.client as postgres.Sql).begin(mode, begin);
      } catch (thrown) {
        // One action locks in a fixed order; several actions in one transaction may not.
        const error = translateDriverError(thrown);
        const deadlocked = error instanceof StatementFailed && error.code === DEADLOCK;
        if (!deadlocked || nested || attempt === MAX_ATTEMPTS) throw error;
      }
    }
  }
}
