import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import { buildSchemaSync, type PubSub } from 'type-graphql';
import { CopyResolver, VideoCopiesResolver } from '../../modules/catalog/api/copy-resolver.js';
import { CustomerResolver } from '../../modules/customers/api/resolver.js';
import {
  CustomerLedgerResolver,
  LedgerResolver,
} from '../../modules/billing/api/ledger-resolver.js';
import { resolveWithinBudget } from './budget.js';
import { passArgumentsAsTheyAre } from './plain-arguments.js';
import {
  CustomerHoldsResolver,
  HoldResolver,
  VideoHoldsResolver,
} from '../../modules/lending/api/hold-resolver.js';
import { PolicyResolver } from '../../modules/policy/api/resolver.js';
import {
  CustomerRentalsResolver,
  EntryRentalResolver,
  VideoRentalsResolver,
} from '../../modules/lending/api/rental-links-resolver.js';
import {
  RentalPayloadResolver,
  RentalResolver,
} from '../../modules/lending/api/rental-resolver.js';
import { ReportResolver } from '../../modules/reports/api/resolver.js';
import { GenreResolver, VideoResolver } from '../../modules/catalog/api/video-resolver.js';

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
