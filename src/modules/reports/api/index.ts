import type { ClassType } from 'type-graphql';
import { ReportResolver } from './resolver.js';
import { revenueResolvers } from './revenue-resolver.js';

export const resolvers: ClassType[] = [ReportResolver, ...revenueResolvers];
