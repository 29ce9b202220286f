import { Args, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { InStore } from '../graphql/context.js';
import { Requires } from '../graphql/requires.js';
import { Projected } from '../graphql/selection.js';
import type { Projection } from '../records/projection.js';
import type { Store } from '../store.js';
import { VideoType } from '../videos/graphql-types.js';
import type { Video } from '../videos/queries.js';
import { ReportArgs, StoreReport, VideoRentals } from './graphql-types.js';
import type { VideoCount } from './queries.js';
import { storeReport } from './service.js';

@Resolver(() => VideoRentals)
export class ReportResolver {
  @Requires('readRecords')
  @Query(() => StoreReport, {
    description: 'Lending and money over a range of days, both ends included.',
  })
  storeReport(
    @InStore() store: Store,
    @Args(() => ReportArgs) args: ReportArgs,
  ): Promise<StoreReport> {
    return storeReport(store.session, store.calendar, args);
  }

  @FieldResolver(() => VideoType)
  video(
    @InStore() store: Store,
    @Root() { videoId }: VideoCount,
    @Projected() only: Projection,
  ): Promise<Video> {
    return store.videos.linked(videoId, only);
  }
}
