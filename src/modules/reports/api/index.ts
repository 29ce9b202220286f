import type { ClassType } from 'type-graphql';
import { ReportResolver } from './resolver.js';

export const resolvers: ClassType[] = [ReportResolver];
