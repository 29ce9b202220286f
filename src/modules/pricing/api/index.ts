import type { ClassType } from 'type-graphql';
import { PlanResolver, PriceClassResolver } from './resolver.js';

export const resolvers: ClassType[] = [PriceClassResolver, PlanResolver];
