// The fields that lead to rentals from the features that rentals builds on.
import { Args, FieldResolver, Resolver, Root } from 'type-graphql';
import { CustomerType } from '../customers/graphql-types.js';
import type { Customer } from '../customers/queries.js';
import { LedgerEntryType } from '../fees/graphql-types.js';
import type { Entry } from '../fees/queries.js';
import { connection, type Connection } from '../graphql/connection.js';
import { InStore } from '../graphql/context.js';
import type { Store } from '../store.js';
import { VideoType } from '../videos/graphql-types.js';
import type { Video } from '../videos/queries.js';
import { NestedRentalsArgs, RentalConnection, RentalType } from './graphql-types.js';
import type { Rental } from './queries.js';

@Resolver(() => CustomerType)
export class CustomerRentalsResolver {
  @FieldResolver(() => RentalConnection, { description: 'What they have out, and their history.' })
  rentals(
    @InStore() store: Store,
    @Root() customer: Customer,
    @Args(() => NestedRentalsArgs) args: NestedRentalsArgs,
  ): Promise<Connection<Rental>> {
    return connection(store.rentals.ofCustomer(customer.id, args.status), args);
  }
}

@Resolver(() => VideoType)
export class VideoRentalsResolver {
  @FieldResolver(() => RentalConnection, { description: 'Who has it, and who has had it.' })
  rentals(
    @InStore() store: Store,
    @Root() video: Video,
    @Args(() => NestedRentalsArgs) args: NestedRentalsArgs,
  ): Promise<Connection<Rental>> {
    return connection(store.rentals.ofVideo(video.id, args.status), args);
  }
}

@Resolver(() => LedgerEntryType)
export class EntryRentalResolver {
  @FieldResolver(() => RentalType, {
    nullable: true,
    description: 'What a charge or a waiver is for.',
  })
  rental(@InStore() store: Store, @Root() { rentalId }: Entry): Promise<Rental> | null {
    return rentalId === null ? null : store.rentals.linked(rentalId);
  }
}
