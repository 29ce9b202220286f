import { Args, FieldResolver, Int, Mutation, Query, Resolver, Root } from 'type-graphql';
import { CopyType } from '../copies/graphql-types.js';
import type { Copy } from '../copies/queries.js';
import { CustomerType } from '../customers/graphql-types.js';
import type { Customer } from '../customers/queries.js';
import { IdArg } from '../graphql/arguments.js';
import { connection, type Connection } from '../graphql/connection.js';
import { InStore } from '../graphql/context.js';
import { payload } from '../graphql/payload.js';
import { Requires } from '../graphql/requires.js';
import type { Store } from '../store.js';
import { VideoType } from '../videos/graphql-types.js';
import type { Video } from '../videos/queries.js';
import { checkIn } from './check-in.js';
import { checkOut } from './check-out.js';
import {
  CheckInArgs,
  CheckOutArgs,
  NestedRentalsArgs,
  RentalConnection,
  RentalPayload,
  RentalType,
  RentalsArgs,
} from './graphql-types.js';
import type { Rental } from './queries.js';

@Resolver(() => RentalType)
export class RentalResolver {
  @Requires('readRecords')
  @Query(() => RentalType, {
    nullable: true,
    description: 'A rental by id; null if there is none.',
  })
  rental(@InStore() store: Store, @IdArg() id: string): Promise<Rental | null> {
    return store.rentals.find(id);
  }

  @Requires('readRecords')
  @Query(() => RentalConnection, {
    description: 'Rentals, those of deleted customers and videos included.',
  })
  async rentals(
    @InStore() store: Store,
    @Args(() => RentalsArgs) args: RentalsArgs,
  ): Promise<Connection<Rental>> {
    return connection(await store.rentals.list(args.filter ?? {}), args);
  }

  @Requires('lend')
  @Mutation(() => RentalPayload, { description: 'Lends a copy. Give `videoId` or `barcode`.' })
  checkOut(
    @InStore() store: Store,
    @Args(() => CheckOutArgs) args: CheckOutArgs,
  ): Promise<RentalPayload> {
    return payload(() => checkOut(store, args));
  }

  @Requires('lend')
  @Mutation(() => RentalPayload, {
    description:
      'Takes a copy back. Give `customerId` with `videoId`, or `rentalId`, or `barcode`.',
  })
  checkIn(
    @InStore() store: Store,
    @Args(() => CheckInArgs) args: CheckInArgs,
  ): Promise<RentalPayload> {
    return payload(() => checkIn(store, args));
  }

  @FieldResolver(() => CustomerType, { description: 'Shown even if since deleted.' })
  customer(@InStore() store: Store, @Root() rental: Rental): Promise<Customer> {
    return store.customers.linked(rental.customerId);
  }

  @FieldResolver(() => VideoType, { description: 'Shown even if since deleted.' })
  video(@InStore() store: Store, @Root() rental: Rental): Promise<Video> {
    return store.videos.linked(rental.videoId);
  }

  @FieldResolver(() => CopyType)
  copy(@InStore() store: Store, @Root() rental: Rental): Promise<Copy> {
    return store.copies.linked(rental.copyId);
  }

  @FieldResolver(() => Boolean, { description: 'Still out, and the due date has passed.' })
  isOverdue(@InStore() store: Store, @Root() rental: Rental): boolean {
    return store.rentals.daysOverdue(rental) > 0;
  }

  @FieldResolver(() => Int, { description: 'Days since the due date; 0 once returned.' })
  daysOverdue(@InStore() store: Store, @Root() rental: Rental): number {
    return store.rentals.daysOverdue(rental);
  }
}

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
