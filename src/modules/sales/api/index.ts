import type { ClassType } from 'type-graphql';
import { linkResolvers } from './links-resolver.js';
import { SalesResolver } from './resolver.js';

export const resolvers: ClassType[] = [SalesResolver, ...linkResolvers];
