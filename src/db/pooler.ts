// A pooler in transaction mode lends a server connection for one transaction at a time.
import type postgres from 'postgres';
import type { ClientOptions } from './client.js';
import { Session } from './session.js';
import type { Statement } from './statement.js';

/** A prepared statement would not outlive its transaction, and pipelined ones lose their replies. */
export const POOLER_OPTIONS: ClientOptions = { prepare: false, max_pipeline: 1 };

/** Nor does a session's setting, so each transaction makes its own. */
export class PoolerSession extends Session {
  private readonly setUp;

  constructor(client: postgres.Sql, settings: Record<string, number | string>) {
    super(client);
    this.setUp = Object.entries(settings)
      .map(([name, value]) => `set local ${name} = ${value};`)
      .join(' ');
  }

  override all<Values extends object, Row>(
    statement: Statement<Values, Row>,
    values: NoInfer<Values>,
  ): Promise<Row[]> {
    return this.transaction((tx) => tx.all(statement, values));
  }

  override transaction<T>(work: (tx: Session) => Promise<T>, mode?: string): Promise<T> {
    return super.transaction(async (tx) => {
      await tx.script(this.setUp);
      return work(tx);
    }, mode);
  }
}
