import type { ClassType } from 'type-graphql';
import { CustomerResolver } from './resolver.js';
import { borrowerResolvers } from './borrower-resolver.js';

export const resolvers: ClassType[] = [...borrowerResolvers, CustomerResolver];
