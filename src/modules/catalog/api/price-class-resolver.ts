import { Arg, Field, FieldResolver, ID, Int, Mutation, ObjectType, Resolver } from 'type-graphql';
import { InStore } from '../../../api/graphql/context.js';
import { Payload, payload } from '../../../api/graphql/payload.js';
import { Requires } from '../../../api/graphql/requires.js';
import { Parent } from '../../../api/graphql/selection.js';
import type { Store } from '../../../store.js';
import { PriceClassType } from '../../pricing/api/types.js';
import type { PriceClass } from '../../pricing/tables.js';
import { CopyType } from './copy-types.js';
import { VideoFilter, VideoType } from './video-types.js';

@Requires('editPrices')
@ObjectType({
  simpleResolvers: true,
  description: 'The outcome of moving videos to a price class.',
})
class SetPriceClassPayload extends Payload {
  @Field(() => Int, { nullable: true, description: 'How many videos were named or matched.' })
  count?: number;
}

@Resolver(() => VideoType)
export class VideoPriceClassResolver {
  @Requires('editPrices')
  @Mutation(() => SetPriceClassPayload, {
    description: 'Moves many videos to a class, all or none. Give `videoIds` or `filter`.',
  })
  setPriceClass(
    @InStore() store: Store,
    @Arg('priceClassId', () => ID, {
      nullable: true,
      description: 'Without it, they have no class.',
    })
    priceClassId?: string | null,
    @Arg('videoIds', () => [ID], { nullable: true }) videoIds?: string[] | null,
    @Arg('filter', () => VideoFilter, { nullable: true }) filter?: VideoFilter | null,
  ): Promise<SetPriceClassPayload> {
    return payload(async () => ({
      count: await store.videos.setPriceClass(priceClassId ?? null, { videoIds, filter }),
    }));
  }

  @FieldResolver(() => PriceClassType, { nullable: true })
  priceClass(
    @InStore() store: Store,
    @Parent('priceClassId') id: number | null,
  ): Promise<PriceClass> | null {
    return id === null ? null : store.priceClasses.linked(id);
  }
}

@Resolver(() => CopyType)
export class CopyPriceClassResolver {
  @FieldResolver(() => PriceClassType, {
    nullable: true,
    description: "Its own, which comes before its video's.",
  })
  priceClass(
    @InStore() store: Store,
    @Parent('priceClassId') id: number | null,
  ): Promise<PriceClass> | null {
    return id === null ? null : store.priceClasses.linked(id);
  }
}
