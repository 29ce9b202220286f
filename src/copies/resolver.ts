import { Arg, Args, FieldResolver, Mutation, Query, Resolver, Root } from 'type-graphql';
import { IdArg } from '../graphql/arguments.js';
import { InStore } from '../graphql/context.js';
import { payload } from '../graphql/payload.js';
import { Requires } from '../graphql/requires.js';
import { Parent, Projected } from '../graphql/selection.js';
import type { Page } from '../records/page.js';
import type { Projection } from '../records/projection.js';
import type { Store } from '../store.js';
import { VideoType } from '../videos/graphql-types.js';
import type { Video } from '../videos/queries.js';
import {
  CopiesArgs,
  CopyConnection,
  CopyPayload,
  CopyType,
  UpdateCopyInput,
} from './graphql-types.js';
import type { Copy } from './queries.js';

@Resolver(() => CopyType)
export class CopyResolver {
  @Requires('readRecords')
  @Query(() => CopyType, {
    nullable: true,
    description: 'A copy by barcode; null if there is none.',
  })
  copy(
    @InStore() store: Store,
    @Arg('barcode', () => String) barcode: string,
  ): Promise<Copy | null> {
    return store.copies.findByBarcode(barcode);
  }

  @Requires('editCatalog')
  @Mutation(() => CopyPayload, { description: 'Adds one copy of a video.' })
  addCopy(
    @InStore() store: Store,
    @IdArg('videoId') videoId: string,
    @Arg('barcode', () => String, {
      nullable: true,
      description: "The shop's own label. By default one is generated.",
    })
    barcode?: string | null,
  ): Promise<CopyPayload> {
    return payload(async () => ({ copy: await store.copies.add(videoId, barcode) }));
  }

  @Requires('editCatalog')
  @Mutation(() => CopyPayload, {
    description: 'Relabels a copy, or marks it damaged, repaired, lost or found.',
  })
  updateCopy(
    @InStore() store: Store,
    @IdArg() id: string,
    @Arg('input', () => UpdateCopyInput) input: UpdateCopyInput,
  ): Promise<CopyPayload> {
    return payload(async () => ({ copy: await store.copies.update(id, input) }));
  }

  @FieldResolver(() => VideoType)
  video(
    @InStore() store: Store,
    @Root() copy: Copy,
    @Projected() only: Projection,
  ): Promise<Video> {
    return store.videos.linked(copy.videoId, only);
  }
}

@Resolver(() => VideoType)
export class VideoCopiesResolver {
  @FieldResolver(() => CopyConnection, {
    description: 'Its copies, lost and retired ones included.',
  })
  copies(
    @InStore() store: Store,
    @Parent('id') videoId: number,
    @Args(() => CopiesArgs) args: CopiesArgs,
  ): Promise<Page<Copy>> {
    return store.copies.ofVideo(videoId, args.status).page(args);
  }
}
