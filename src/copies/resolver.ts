import { FieldResolver, Resolver, Root } from 'type-graphql';
import { InStore } from '../graphql/context.js';
import type { Store } from '../store.js';
import { VideoType } from '../videos/graphql-types.js';
import type { Video } from '../videos/queries.js';
import { CopyType } from './graphql-types.js';
import type { Copy } from './queries.js';

@Resolver(() => CopyType)
export class CopyResolver {
  @FieldResolver(() => VideoType)
  video(@InStore() store: Store, @Root() copy: Copy): Promise<Video> {
    return store.videos.linked(copy.videoId);
  }
}
