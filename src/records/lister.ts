import type { Session } from '../db/session.js';
import { endOfTurn, loadByParent } from './batch.js';
import { decodeCursor, encodeCursor, type Position } from './cursor.js';
import type { ListNames, ListStatements, PageShape } from './list-statements.js';
import { pageExtent, type Page, type PageRequest } from './page.js';

/** The conditions to apply, with their values. Null or undefined leaves one out. */
export type Where<Names extends ListNames> = Partial<Record<Names['condition'], unknown>>;

export interface Pageable<Row, Sort extends string = never> {
  page(request: PageRequest<Sort>): Promise<Page<Row>>;
  count(): Promise<number>;
}

export interface Window {
  limit: number;
  offset: number;
}

export interface Sortable<Field extends string> {
  /** One consistent order of the whole list, or of a window of it, small enough to keep. */
  ids(field: Field | 'id', window?: Window): Promise<Int32Array>;
  count(): Promise<number>;
}

export type Selection<Row, Names extends ListNames> = Pageable<Row, Names['sort']> &
  Sortable<Names['field']>;

interface PageQuestion<Names extends ListNames> {
  shape: PageShape<Names>;
  values: object;
}

/** Pages, counts and orders one kind of record. */
export class Lister<Row extends { id: number }, Names extends ListNames> {
  private readonly pageOfParent;
  private readonly countOfParent;

  constructor(
    private readonly session: Session,
    private readonly statements: ListStatements<Row, Names>,
  ) {
    this.pageOfParent = loadByParent((parentIds, { shape, values }: PageQuestion<Names>) =>
      session.all(statements.pagesByParent(shape), { ...values, parentIds }),
    );
    this.countOfParent = loadByParent((parentIds, where: Where<Names>) =>
      session.all(statements.countsByParent(applied(where)), { ...where, parentIds }),
    );
  }

  where(where: Where<Names>): Selection<Row, Names> {
    const { session, statements } = this;
    return {
      page: (request) =>
        this.page(where, request, async ({ shape, values }) => {
          await endOfTurn();
          return session.all(statements.page(shape), values);
        }),
      count: async () => (await session.one(statements.count(applied(where)), where)).count,
      ids: async (field, window) => {
        const values = { ...where, limit: window?.limit ?? null, offset: window?.offset ?? 0 };
        const { packed } = await session.one(statements.ids(applied(where), field), values);
        const ids = new Int32Array(packed.length / 4);
        for (let i = 0; i < ids.length; i++) ids[i] = packed.readInt32BE(i * 4);
        return ids;
      },
    };
  }

  /** Batched across parents. `where` must hold a condition on `PARENT_ID`. */
  under(parentId: number, where: Where<Names>): Pageable<Row, Names['sort']> {
    return {
      page: (request) =>
        this.page(where, request, (question) => this.pageOfParent({ parentId, question })),
      count: async () => (await this.countOfParent({ parentId, question: where }))[0]?.count ?? 0,
    };
  }

  private async page(
    where: Where<Names>,
    request: PageRequest<Names['sort']>,
    fetch: (question: PageQuestion<Names>) => Promise<Row[]>,
  ): Promise<Page<Row>> {
    const { size, backward } = pageExtent(request);
    const sort = request.sort ?? 'ID';
    const sortKey = this.statements.sortKey(sort);
    const order = `${this.statements.definition.name}.${sort}`;
    const position = (field: 'after' | 'before'): Position | undefined => {
      const cursor = request[field];
      return cursor == null ? undefined : decodeCursor(order, sortKey.type, cursor, field);
    };
    const [after, before] = [position('after'), position('before')];
    const [from, until] = backward ? [before, after] : [after, before];

    const fetched = await fetch({
      shape: {
        conditions: applied(where),
        sort,
        descending: (request.direction === 'DESC') !== backward,
        brief: request.brief ?? false,
        from: from !== undefined,
        until: until !== undefined,
      },
      // One row more than wanted shows whether the list goes on.
      values: {
        ...where,
        limit: size + 1,
        fromKey: from?.key,
        fromId: from?.id,
        untilKey: until?.key,
        untilId: until?.id,
      },
    });
    const rows = fetched.slice(0, size);
    const goesOn = fetched.length > size;
    return {
      rows: backward ? rows.reverse() : rows,
      hasNext: backward ? before !== undefined : goesOn,
      hasPrevious: backward ? goesOn : after !== undefined,
      cursorOf: (row) => encodeCursor(order, { key: sortKey.keyOf(row), id: row.id }),
    };
  }
}

function applied<Names extends ListNames>(where: Where<Names>): Names['condition'][] {
  return (Object.keys(where) as Names['condition'][]).filter((name) => where[name] != null);
}
