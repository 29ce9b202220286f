import type { ClassType } from 'type-graphql';
import { VideoResolver, GenreResolver } from './video-resolver.js';
import { CopyResolver, VideoCopiesResolver } from './copy-resolver.js';
import { CopyPriceClassResolver, VideoPriceClassResolver } from './price-class-resolver.js';

export const resolvers: ClassType[] = [
  VideoPriceClassResolver,
  CopyPriceClassResolver,
  VideoResolver,
  GenreResolver,
  CopyResolver,
  VideoCopiesResolver,
];
