import type postgres from 'postgres';
import { GroupCommit } from './group-commit.js';
import { Session } from './session.js';
import type { Statement } from './statement.js';

/**
 * Reads have a small pool of their own. They never queue behind changes that wait for a lock,
 * and on few connections many share one write to the socket.
 */
export class ServerSession extends Session {
  private readonly changes;
  private readonly group;

  constructor(reads: postgres.Sql, changes: postgres.Sql) {
    super(reads);
    this.changes = new Session(changes);
    this.group = new GroupCommit(changes);
  }

  override transaction<T>(work: (tx: Session) => Promise<T>, mode?: string): Promise<T> {
    return this.changes.transaction(work, mode);
  }

  override sharingCommit<Values extends object, Row>(
    statement: Statement<Values, Row>,
    values: NoInfer<Values>,
  ): Promise<Row[]> {
    return this.group.run(statement, values);
  }
}
