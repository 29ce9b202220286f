import type postgres from 'postgres';
import { GroupCommit } from './group-commit.js';
import { Session } from './session.js';
import type { Statement } from './statement.js';

/** If the connection for quick reads has not answered for this long, they go round it. */
const STALLED_MS = 50;

/**
 * Reads never queue behind changes that wait for a lock, nor quick reads behind slow ones. Quick
 * reads share one connection: many then go in one write, and wake one PostgreSQL process.
 */
export class ServerSession extends Session {
  private readonly quickReads;
  private readonly changes;
  private readonly group;
  private unanswered = 0;
  private progressedAt = 0;

  constructor(clients: Record<'quickReads' | 'reads' | 'changes', postgres.Sql>) {
    super(clients.reads);
    this.quickReads = new Session(clients.quickReads);
    this.changes = new Session(clients.changes);
    this.group = new GroupCommit(clients.changes);
  }

  override all<Values extends object, Row>(
    statement: Statement<Values, Row>,
    values: NoInfer<Values>,
  ): Promise<Row[]> {
    if (this.unanswered === 0) this.progressedAt = performance.now();
    if (!statement.isQuick || performance.now() - this.progressedAt > STALLED_MS)
      return super.all(statement, values);
    this.unanswered++;
    return this.quickReads.all(statement, values).finally(() => {
      this.unanswered--;
      this.progressedAt = performance.now();
    });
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
