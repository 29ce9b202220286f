import 'reflect-metadata';
import { assertInterfaceType, type GraphQLSchema } from 'graphql';
import { buildSchemaSync, type ClassType, type PubSub } from 'type-graphql';
import { resolvers as policy } from '../../modules/policy/api/index.js';
import { resolvers as pricing } from '../../modules/pricing/api/index.js';
import { resolvers as customers } from '../../modules/customers/api/index.js';
import { resolvers as catalog } from '../../modules/catalog/api/index.js';
import { resolvers as billing } from '../../modules/billing/api/index.js';
import { resolvers as lending } from '../../modules/lending/api/index.js';
import { resolvers as sales } from '../../modules/sales/api/index.js';
import { resolvers as notices } from '../../modules/notices/api/index.js';
import { resolvers as reports } from '../../modules/reports/api/index.js';
import { SignInResolver } from '../sign-in/resolver.js';
import { checkOwnership } from '../sign-in/ownership.js';
import { resolveWithinBudget } from './budget.js';
import { NodeResolver } from './node-resolver.js';
import { ViewerResolver } from './viewer-resolver.js';
import { passArgumentsAsTheyAre } from './plain-arguments.js';

const resolvers = [
  policy,
  pricing,
  customers,
  catalog,
  billing,
  lending,
  sales,
  notices,
  reports,
  SignInResolver,
  ViewerResolver,
  NodeResolver,
].flat() as [ClassType];

export const schema: GraphQLSchema = buildSchemaSync({
  resolvers,
  // Services validate their own input, for every transport alike.
  validate: false,
  // Required, though never called: each subscription takes its events from the context.
  pubSub: {} as PubSub,
});
// type-graphql would make this asynchronous, which graphql-jit cannot compile.
assertInterfaceType(schema.getType('Node')).resolveType = ({
  __typename,
}: {
  __typename: string;
}) => __typename;
passArgumentsAsTheyAre();
checkOwnership(schema);
resolveWithinBudget(schema);
