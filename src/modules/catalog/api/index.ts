import type { ClassType } from 'type-graphql';
import { VideoResolver, GenreResolver } from './video-resolver.js';
import { CopyResolver, VideoCopiesResolver } from './copy-resolver.js';

export const resolvers: ClassType[] = [
  VideoResolver,
  GenreResolver,
  CopyResolver,
  VideoCopiesResolver,
];
