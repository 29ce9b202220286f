import type postgres from 'postgres';
import { connect, type Address, type ClientOptions } from './client.js';
import { PoolerSession } from './pooler.js';
import { ServerSession } from './server-session.js';
import { Session } from './session.js';

export interface ConnectionSettings {
  databasePoolSize: number;
  databasePooler?: 'transaction' | undefined;
  databaseListenUrl?: string | undefined;
  statementTimeoutMs: number;
}

/** A server's connections to its database. */
export class Connections {
  readonly pool: Session;
  /** Checks keys and readiness, which must not queue behind a busy pool. */
  readonly watch: Session;
  private readonly listener: postgres.Sql | undefined;
  private readonly clients: postgres.Sql[] = [];

  constructor(address: Address, settings: ConnectionSettings) {
    const {
      databasePoolSize: max,
      databasePooler,
      databaseListenUrl,
      statementTimeoutMs,
    } = settings;
    const seconds = statementTimeoutMs / 1000;
    const connection = {
      statement_timeout: statementTimeoutMs,
      idle_in_transaction_session_timeout: 30_000,
      // Under a limit the planner likes them, but they read the joined table from its first row.
      enable_mergejoin: 'off',
    };

    if (databasePooler) {
      // No query_timeout here: its cancel request can crash PgBouncer 1.18.
      this.pool = new PoolerSession(
        this.open(address, { max, queue_timeout: seconds }),
        connection,
      );
      this.watch = new Session(this.open(address));
      this.listener = databaseListenUrl ? this.open({ url: databaseListenUrl }) : undefined;
      return;
    }
    // query_timeout is for a server that has stopped answering altogether.
    const options = {
      connection,
      queue_timeout: seconds,
      query_timeout: seconds + 1,
      cancel_timeout: 1,
    };
    this.pool = new ServerSession({
      quickReads: this.open(address, {
        ...options,
        max: 1,
        connection: { ...connection, lock_timeout: 1 },
      }),
      // A long pipeline leaves many searches stuck behind whichever process is slowest.
      reads: this.open(address, { ...options, max: Math.ceil(max / 2), max_pipeline: 6 }),
      changes: this.open(address, { ...options, max }),
    });
    this.listener = this.open(address, { query_timeout: 2, cancel_timeout: 1 });
    this.watch = new Session(this.listener);
  }

  get canListen(): boolean {
    return this.listener !== undefined;
  }

  /** What is sent while the connection is down is lost: `resumed` is the time to catch up. */
  async listen(
    channel: string,
    heard: (payload: string) => void,
    resumed?: () => void,
  ): Promise<void> {
    await this.listener?.listen(channel, heard, resumed);
  }

  async close(): Promise<void> {
    await Promise.all(this.clients.map((client) => client.end({ timeout: 5 })));
  }

  private open(address: Address, options?: ClientOptions): postgres.Sql {
    const client = connect(address, options);
    this.clients.push(client);
    return client;
  }
}
