import type { Session } from '../db/session.js';
import { batched, distinct, endOfTurn, groupBy } from './batch.js';
import { decodeCursor, encodeCursor, type Position } from './cursor.js';
import type { ListNames, ListStatements, PageShape } from './list-statements.js';
import { pageExtent, type Page, type PageRequest } from './page.js';
import type { Projection } from './projection.js';

/** The conditions to apply, with their values. Null or undefined leaves one out. */
export type Where<Names extends ListNames> = Partial<Record<Names['condition'], unknown>>;

export interface Pageable<Row, Sort extends string = never> {
  page(request: PageRequest<Sort>, only?: Projection): Promise<Page<Row>>;
}

export interface Window {
  limit: number;
  offset: number;
}

export interface Sortable<Field extends string> {
  /** The ids of the whole list, or of a window of it, in order and from one snapshot. */
  ids(field: Field | 'id', window?: Window): Promise<Int32Array>;
  count(): Promise<number>;
}

export type Selection<Row, Names extends ListNames> = Pageable<Row, Names['sort']> &
  Sortable<Names['field']>;

interface PageOptions<Names extends ListNames> {
  where: Where<Names>;
  request: PageRequest<Names['sort']>;
  only: Projection;
}

/** The statement and values for a page, and how to turn its rows into the page. */
interface PagePlan<Row, Names extends ListNames> {
  shape: PageShape<Names>;
  values: object;
  toPage: (fetched: Row[], count: () => Promise<number>) => Page<Row>;
}

/** Pages, counts and orders one kind of record. */
export class Lister<Row extends { id: number }, Names extends ListNames> {
  private readonly pageOfParent;

  constructor(
    private readonly session: Session,
    private readonly statements: ListStatements<Row, Names>,
  ) {
    const countOfParent = batched(async (parentIds: readonly number[], where: Where<Names>) => {
      const rows = await session.all(statements.countsByParent(applied(where)), {
        ...where,
        parentIds: distinct(parentIds),
      });
      const counts = new Map(rows.map(({ parentId, count }) => [parentId, count]));
      return parentIds.map((id) => counts.get(id) ?? 0);
    });
    this.pageOfParent = batched(async (ids: readonly number[], options: PageOptions<Names>) => {
      const { shape, values, toPage } = this.plan(options);
      const rows = await session.all(statements.pagesByParent(shape), {
        ...values,
        parentIds: distinct(ids),
      });
      const children = groupBy(rows, (row) => row.parentId);
      return ids.map((id) =>
        toPage(children.get(id) ?? [], () => countOfParent(id, options.where)),
      );
    });
  }

  where(where: Where<Names>): Selection<Row, Names> {
    const { session, statements } = this;
    const count = async (): Promise<number> =>
      (await session.one(statements.count(applied(where)), where)).count;
    return {
      count,
      page: async (request, only) => {
        const { shape, values, toPage } = this.plan({ where, request, only });
        await endOfTurn();
        // Counted once, however many aliases ask.
        let total: Promise<number> | undefined;
        return toPage(await session.all(statements.page(shape), values), () => (total ??= count()));
      },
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
    return { page: (request, only) => this.pageOfParent(parentId, { where, request, only }) };
  }

  private plan({ where, request, only }: PageOptions<Names>): PagePlan<Row, Names> {
    const { size, backward } = pageExtent(request);
    const sort = request.sort ?? this.statements.definition.defaultSort?.(applied(where)) ?? 'ID';
    const { type, property, ifNull } = this.statements.sortKey(sort);
    const order = `${this.statements.definition.name}.${sort}`;
    const position = (field: 'after' | 'before'): Position | undefined => {
      const cursor = request[field];
      return cursor == null ? undefined : decodeCursor(order, type, cursor, field);
    };
    const cursorOf = (row: Row): string => {
      const key = (row[property] ?? ifNull) as Position['key'] | Date;
      return encodeCursor(order, {
        key: key instanceof Date ? key.toISOString() : key,
        id: row.id,
      });
    };
    const [after, before] = [position('after'), position('before')];
    const [from, until] = backward ? [before, after] : [after, before];

    return {
      shape: {
        conditions: applied(where),
        sort,
        descending: (request.direction === 'DESC') !== backward,
        only,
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
      toPage(fetched, count) {
        const nodes = fetched.slice(0, size);
        const goesOn = fetched.length > size;
        return {
          nodes: backward ? nodes.reverse() : nodes,
          hasNext: backward ? before !== undefined : goesOn,
          hasPrevious: backward ? goesOn : after !== undefined,
          cursorOf,
          count,
        };
      },
    };
  }
}

/** The names of the conditions that have a value. */
export function applied<Names extends ListNames>(where: Where<Names>): Names['condition'][] {
  return (Object.keys(where) as Names['condition'][]).filter((name) => where[name] != null);
}
