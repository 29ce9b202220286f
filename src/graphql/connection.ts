import { ArgsType, Field, Int, ObjectType, type ClassType } from 'type-graphql';
import type { Action } from '../access/permissions.js';
import type { Pageable } from '../records/lister.js';
import {
  DEFAULT_PAGE_SIZE,
  MAX_PAGE_SIZE,
  type Direction,
  type Page,
  type PageRequest,
} from '../records/page.js';
import { enumType } from './enums.js';
import { Requires } from './requires.js';

const SortDirection = enumType<Direction>('SortDirection', 'Ties are broken by id.', {
  ASC: 'Lowest first, and records with no value last.',
  DESC: 'The exact reverse of `ASC`.',
});

@ArgsType()
class PageArgs {
  @Field(() => Int, {
    nullable: true,
    description: `Page size: ${DEFAULT_PAGE_SIZE} by default, ${MAX_PAGE_SIZE} at most.`,
  })
  first?: number | null;

  @Field(() => String, { nullable: true, description: 'Only records after this cursor.' })
  after?: string | null;

  @Field(() => Int, { nullable: true, description: 'Page size, counted from the end.' })
  last?: number | null;

  @Field(() => String, { nullable: true, description: 'Only records before this cursor.' })
  before?: string | null;
}

@ArgsType()
export class DirectedPageArgs extends PageArgs {
  @Field(() => SortDirection, { nullable: true, description: '`ASC` by default.' })
  direction?: Direction | null;
}

@Requires('browse')
@ObjectType({ simpleResolvers: true, description: 'Where a page lies in its list.' })
class PageInfo {
  @Field(() => Boolean, { description: 'When paging backward: whether `before` was given.' })
  hasNextPage!: boolean;

  @Field(() => Boolean, { description: 'When paging forward: whether `after` was given.' })
  hasPreviousPage!: boolean;

  @Field(() => String, { nullable: true, description: 'Pass as `before` for the previous page.' })
  startCursor!: string | null;

  @Field(() => String, { nullable: true, description: 'Pass as `after` for the next page.' })
  endCursor!: string | null;
}

/** What a resolver returns for a connection. Cursors and the count are made only if asked for. */
export interface Connection<Row> {
  nodes: Row[];
  page: Page<Row>;
  list: { count(): Promise<number> };
}

export async function connection<Row, Sort extends string>(
  list: Pageable<Row, Sort>,
  request: PageRequest<NoInfer<Sort>>,
): Promise<Connection<Row>> {
  const page = await list.page(request);
  return { nodes: page.rows, page, list };
}

export function connectionType(name: string, Node: ClassType, action: Action): ClassType {
  @Requires(action)
  @ObjectType(`${name}Edge`, {
    simpleResolvers: true,
    description: `One ${name} and its place in a list.`,
  })
  class Edge {
    @Field(() => String, { description: 'Opaque. It holds only for the same `sort`.' })
    cursor!: string;

    @Field(() => Node)
    node!: unknown;
  }

  @Requires(action)
  @ObjectType(`${name}Connection`, {
    simpleResolvers: true,
    description: `A page of ${name} records.`,
  })
  class NodeConnection implements Connection<unknown> {
    page!: Page<unknown>;
    list!: Connection<unknown>['list'];

    @Field(() => [Node])
    nodes!: unknown[];

    @Field(() => [Edge])
    edges(): Edge[] {
      return this.nodes.map((node) => ({ node, cursor: this.page.cursorOf(node) }));
    }

    @Field(() => PageInfo)
    pageInfo(): PageInfo {
      const { nodes, page } = this;
      return {
        hasNextPage: page.hasNext,
        hasPreviousPage: page.hasPrevious,
        startCursor: nodes.length > 0 ? page.cursorOf(nodes[0]) : null,
        endCursor: nodes.length > 0 ? page.cursorOf(nodes.at(-1)) : null,
      };
    }

    @Field(() => Int, { description: 'How many records match, on all pages.' })
    totalCount(): Promise<number> {
      return this.list.count();
    }
  }
  return NodeConnection;
}
