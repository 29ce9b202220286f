import { connect, type Address, type ClientOptions } from './client.js';
import { PoolerSession } from './pooler.js';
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
  private readonly listener;

  constructor(address: Address, settings: ConnectionSettings) {
    const {
      databasePoolSize: max,
      databasePooler,
      databaseListenUrl,
      statementTimeoutMs,
    } = settings;
    const seconds = statementTimeoutMs / 1000;
    const timeouts = {
      statement_timeout: statementTimeoutMs,
      idle_in_transaction_session_timeout: 30_000,
    };
    // For a server that has stopped answering. A cancel request can crash PgBouncer 1.18.
    const giveUpAfter = (limit: number): ClientOptions =>
      databasePooler ? {} : { query_timeout: limit, cancel_timeout: 1 };
    const options = { max, queue_timeout: seconds, ...giveUpAfter(seconds + 1) };

    this.pool = databasePooler
      ? new PoolerSession(connect(address, options), timeouts)
      : new Session(connect(address, { ...options, connection: timeouts }));
    const watch = connect(address, giveUpAfter(2));
    this.watch = new Session(watch);
    const direct = databasePooler ? undefined : watch;
    this.listener = databaseListenUrl ? connect({ url: databaseListenUrl }) : direct;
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
    const clients = new Set([this.pool.client, this.watch.client, this.listener]);
    await Promise.all(
      [...clients].map(async (client) => client && 'end' in client && client.end({ timeout: 5 })),
    );
  }
}
