import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import { buildSchemaSync, type PubSub } from 'type-graphql';
import { CopyResolver, VideoCopiesResolver } from './copies/resolver.js';
import { CustomerResolver } from './customers/resolver.js';
import { CustomerLedgerResolver, LedgerResolver } from './fees/resolver.js';
import { resolveWithinBudget } from './graphql/budget.js';
import { passArgumentsAsTheyAre } from './graphql/plain-arguments.js';
import { CustomerHoldsResolver, HoldResolver, VideoHoldsResolver } from './holds/resolver.js';
import { PolicyResolver } from './policy/resolver.js';
import {
  CustomerRentalsResolver,
  EntryRentalResolver,
  VideoRentalsResolver,
} from './rentals/links-resolver.js';
import { RentalPayloadResolver, RentalResolver } from './rentals/resolver.js';
import { ReportResolver } from './reports/resolver.js';
import { GenreResolver, VideoResolver } from './videos/resolver.js';

export const schema: GraphQLSchema = buildSchemaSync({
  resolvers: [
    PolicyResolver,
    CustomerResolver,
    VideoResolver,
    GenreResolver,
    CopyResolver,
    VideoCopiesResolver,
    LedgerResolver,
    CustomerLedgerResolver,
    HoldResolver,
    CustomerHoldsResolver,
    VideoHoldsResolver,
    RentalResolver,
    RentalPayloadResolver,
    CustomerRentalsResolver,
    VideoRentalsResolver,
    EntryRentalResolver,
    ReportResolver,
  ],
  // Services validate their own input, for every transport alike.
  validate: false,
  // Required, though never called: each subscription takes its events from the context.
  pubSub: {} as PubSub,
});
passArgumentsAsTheyAre();
resolveWithinBudget(schema);
