import { sql, type SQLWrapper } from 'drizzle-orm';
import type { Session } from '../db/session.js';
import {
  columnList,
  param,
  statement,
  without,
  type Columns,
  type RowOf,
  type Statement,
} from '../db/statement.js';
import { Refusal } from '../errors.js';
import { NO_ID, isUuid, toId, type Reference } from '../input/ids.js';
import { loadById, present } from './batch.js';

export interface DirectoryStatements<Row> {
  noun: string;
  byIds: Statement<{ ids: number[] }, Row>;
  brieflyByIds: Statement<{ ids: number[] }, Row>;
  idOfUuid: Statement<{ uuid: string }, { id: number }>;
  lock: Statement<{ id: number }, Row>;
}

export function directoryStatements<Selected extends Columns & Record<'id' | 'uuid', SQLWrapper>>(
  noun: string,
  columns: Selected,
  details: readonly string[],
  from: SQLWrapper,
): DirectoryStatements<RowOf<Selected>> {
  const select = sql`select ${columnList(columns)} from ${from}`;
  const brief = without(columns, details) as Selected;
  const id = sql<number>`${columns.id}`;
  return {
    noun,
    byIds: statement(columns, sql`${select} where ${id} = any(${param('ids')})`),
    brieflyByIds: statement(
      brief,
      sql`select ${columnList(brief)} from ${from} where ${id} = any(${param('ids')})`,
    ),
    idOfUuid: statement(
      { id },
      sql`select ${id} from ${from} where ${columns.uuid} = ${param('uuid')}`,
    ),
    lock: statement(columns, sql`${select} where ${id} = ${param('id')} for no key update`),
  };
}

/** Finds and locks records that go by an id or a UUID, and that deleting only hides. */
export abstract class Directory<Row extends { id: number; deletedAt: Date | null }> {
  private readonly load;
  private readonly loadBriefly;

  protected constructor(
    protected readonly session: Session,
    private readonly statements: DirectoryStatements<Row>,
  ) {
    this.load = loadById((ids) => session.all(statements.byIds, { ids }));
    this.loadBriefly = loadById((ids) => session.all(statements.brieflyByIds, { ids }));
  }

  async find(reference: Reference): Promise<Row | null> {
    const row = await this.load(
      isUuid(reference) ? await this.idOf(this.session, reference) : toId(reference),
    );
    return row?.deletedAt === null ? row : null;
  }

  async get(reference: Reference, field = 'id'): Promise<Row> {
    return (await this.find(reference)) ?? this.refuseMissing(reference, field);
  }

  /** For following a link from another record, which still shows a deleted one. A brief one lacks its details. */
  linked(id: number, brief = false): Promise<Row> {
    return (brief ? this.loadBriefly : this.load)(id).then(present);
  }

  /** Every change locks its customer first and then its video, so changes cannot deadlock. */
  async lock(tx: Session, reference: Reference, field = 'id'): Promise<Row> {
    const row = await this.lockEvenIfDeleted(tx, reference, field);
    return row.deletedAt === null ? row : this.refuseMissing(reference, field);
  }

  async lockEvenIfDeleted(tx: Session, reference: Reference, field = 'id'): Promise<Row> {
    const row = await tx.first(this.statements.lock, { id: await this.idOf(tx, reference) });
    return row ?? this.refuseMissing(reference, field);
  }

  /** The id that `reference` stands for, whether or not such a record exists. */
  async idOf(session: Session, reference: Reference): Promise<number> {
    if (!isUuid(reference)) return toId(reference);
    const row = await session.first(this.statements.idOfUuid, { uuid: reference });
    return row?.id ?? NO_ID;
  }

  /** The record as this transaction has left it. */
  reread(tx: Session, id: number): Promise<Row> {
    return tx.one(this.statements.byIds, { ids: [id] });
  }

  private refuseMissing(reference: Reference, field: string): never {
    throw Refusal.notFound(this.statements.noun, reference, field);
  }
}
