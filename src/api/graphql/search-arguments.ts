import { ArgsType, Field, Int } from 'type-graphql';
import { MAX_QUERY_LENGTH } from '../../platform/input/search-query.js';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../../platform/records/page.js';

@ArgsType()
export class SearchArgs {
  @Field(() => String, {
    description: `As it was typed, up to ${MAX_QUERY_LENGTH} characters. A blank one finds nothing.`,
  })
  query!: string;

  @Field(() => Int, {
    nullable: true,
    description: `Page size: ${DEFAULT_PAGE_SIZE} by default, ${MAX_PAGE_SIZE} at most.`,
  })
  first?: number | null;

  @Field(() => String, { nullable: true, description: 'A cursor from the same query.' })
  after?: string | null;
}
