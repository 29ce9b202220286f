import { fillPlaceholders } from 'drizzle-orm';
import type postgres from 'postgres';
import { StatementFailed, translateDriverError } from './errors.js';
import type { Statement } from './statement.js';

/** Small enough that PostgreSQL works on one group while this process answers the last. */
const MAX_GROUP = 12;

interface Waiting {
  query: () => postgres.PendingQuery<never[]>;
  resolve: (rows: unknown[][]) => void;
  reject: (error: unknown) => void;
}

/**
 * Changes that arrive while others are being committed go together, in one round trip and one
 * flush to disk. A lone change waits for nothing, and none is answered before its commit.
 */
export class GroupCommit {
  private readonly waiting: Waiting[] = [];
  private committing = false;

  constructor(private readonly client: postgres.Sql) {}

  run<Values extends object, Row>(
    { query: { sql, params }, toRows }: Statement<Values, Row>,
    values: Values,
  ): Promise<Row[]> {
    const parameters = fillPlaceholders(params, values as Record<string, unknown>) as never[];
    // The driver's types leave out that a batch takes queries whose rows are arrays.
    const query = () =>
      this.client
        .unsafe(sql, parameters, { prepare: true })
        .values() as unknown as postgres.PendingQuery<never[]>;
    return new Promise<unknown[][]>((resolve, reject) => {
      this.waiting.push({ query, resolve, reject });
      if (!this.committing) void this.commitAll();
    }).then(toRows);
  }

  private async commitAll(): Promise<void> {
    this.committing = true;
    while (this.waiting.length > 0) await this.commit(this.waiting.splice(0, MAX_GROUP));
    this.committing = false;
  }

  private async commit(group: Waiting[]): Promise<void> {
    try {
      const results = await this.client.batch(group.map(({ query }) => query()));
      // The next group is sent before these callers get their turn.
      setImmediate(() => group.forEach(({ resolve }, i) => resolve(results[i] ?? [])));
    } catch (thrown) {
      const error = translateDriverError(thrown);
      if (error instanceof StatementFailed && group.length > 1) {
        // The group was undone, and one caller's fault must not be another's.
        for (const each of group) await this.commit([each]);
        return;
      }
      // If the database is not answering, those behind would only wait as long again to hear so.
      const behind = error instanceof StatementFailed ? [] : this.waiting.splice(0);
      for (const { reject } of [...group, ...behind]) reject(error);
    }
  }
}
