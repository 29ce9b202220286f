import type { ClassType } from 'type-graphql';
import { CustomerResolver } from './resolver.js';

export const resolvers: ClassType[] = [CustomerResolver];
