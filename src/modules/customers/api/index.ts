import type { ClassType } from 'type-graphql';
import { CustomerResolver } from './resolver.js';
import { borrowerResolvers } from './borrower-resolver.js';
import { CustomerSearchResolver } from './search-resolver.js';

export const resolvers: ClassType[] = [
  CustomerSearchResolver,
  ...borrowerResolvers,
  CustomerResolver,
];
