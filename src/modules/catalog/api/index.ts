import type { ClassType } from 'type-graphql';
import { VideoResolver, GenreResolver } from './video-resolver.js';
import { CopyResolver, VideoCopiesResolver } from './copy-resolver.js';
import { CopyPriceClassResolver, VideoPriceClassResolver } from './price-class-resolver.js';
import { VideoCountsResolver } from './counts-resolver.js';
import { VideoSearchResolver } from './search-resolver.js';
import { StocktakeResolver } from './stocktake-resolver.js';

export const resolvers: ClassType[] = [
  VideoPriceClassResolver,
  CopyPriceClassResolver,
  VideoResolver,
  GenreResolver,
  CopyResolver,
  VideoCopiesResolver,
  VideoSearchResolver,
  VideoCountsResolver,
  StocktakeResolver,
];
