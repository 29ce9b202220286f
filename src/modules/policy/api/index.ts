import type { ClassType } from 'type-graphql';
import { PolicyResolver } from './resolver.js';

export const resolvers: ClassType[] = [PolicyResolver];
