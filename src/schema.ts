import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import { buildSchemaSync } from 'type-graphql';
import { CopyResolver } from './copies/resolver.js';
import { CustomerResolver } from './customers/resolver.js';
import {
  CustomerRentalsResolver,
  RentalResolver,
  VideoRentalsResolver,
} from './rentals/resolver.js';
import { GenreResolver, VideoResolver } from './videos/resolver.js';

export const schema: GraphQLSchema = buildSchemaSync({
  resolvers: [
    CustomerResolver,
    VideoResolver,
    GenreResolver,
    CopyResolver,
    RentalResolver,
    CustomerRentalsResolver,
    VideoRentalsResolver,
  ],
  // Services validate their own input, for every transport alike.
  validate: false,
});
