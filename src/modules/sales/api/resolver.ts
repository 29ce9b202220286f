import { Arg, Args, Mutation, Query, Resolver } from 'type-graphql';
import { IdArg } from '../../../api/graphql/arguments.js';
import { InStore } from '../../../api/graphql/context.js';
import { Cost, SEARCH_COST } from '../../../api/graphql/cost.js';
import { payload } from '../../../api/graphql/payload.js';
import { Requires } from '../../../api/graphql/requires.js';
import { DateScalar } from '../../../api/graphql/scalars.js';
import type { Page } from '../../../platform/records/page.js';
import type { Store } from '../../../store.js';
import type { Receipt } from '../../billing/rules/receipts.js';
import type { CashUp } from '../queries.js';
import {
  CashUpType,
  Quote,
  ReceiptConnection,
  ReceiptPayload,
  ReceiptType,
  ReceiptsArgs,
  SellMembershipArgs,
  VisitArgs,
} from './types.js';

@Resolver()
export class SalesResolver {
  @Requires('readRecords')
  @Cost(SEARCH_COST)
  @Query(() => Quote, { description: 'Prices a basket, by the same rules as `checkOutItems`.' })
  async quote(@InStore() store: Store, @Args(() => VisitArgs) args: VisitArgs): Promise<Quote> {
    return { lines: [], tax: 0, total: 0, ...(await payload(() => store.sales.quote(args))) };
  }

  @Requires('lend')
  @Mutation(() => ReceiptPayload, {
    description:
      "Lends every item or none. Each refusal's `field` names its item, such as `items.2.barcode`.",
  })
  checkOutItems(
    @InStore() store: Store,
    @Args(() => VisitArgs) args: VisitArgs,
  ): Promise<ReceiptPayload> {
    return payload(async () => ({ receipt: await store.sales.checkOutItems(args) }));
  }

  @Requires('takePayments')
  @Mutation(() => ReceiptPayload, {
    description:
      'Starts or extends a plan. A change of plan turns the days left into days of the new one, by value.',
  })
  sellMembership(
    @InStore() store: Store,
    @Args(() => SellMembershipArgs) args: SellMembershipArgs,
  ): Promise<ReceiptPayload> {
    return payload(async () => ({ receipt: await store.sales.sellMembership(args) }));
  }

  @Requires('voidAndRefund')
  @Mutation(() => ReceiptPayload, {
    description:
      'Undoes a sale of today whose rentals are still out and unrenewed, and refunds each tender.',
  })
  voidReceipt(@InStore() store: Store, @IdArg() id: string): Promise<ReceiptPayload> {
    return payload(async () => ({ receipt: await store.sales.voidReceipt(id) }));
  }

  @Requires('readRecords')
  @Query(() => ReceiptType, {
    nullable: true,
    description: 'A receipt by id; null if there is none.',
  })
  receipt(@InStore() store: Store, @IdArg() id: string): Promise<Receipt | null> {
    return store.receipts.find(id);
  }

  @Requires('readRecords')
  @Query(() => ReceiptConnection, { description: 'Receipts, oldest first.' })
  async receipts(
    @InStore() store: Store,
    @Args(() => ReceiptsArgs) args: ReceiptsArgs,
  ): Promise<Page<Receipt>> {
    return (await store.receipts.list(args.filter ?? {})).page(args);
  }

  @Requires('readRecords')
  @Cost(SEARCH_COST)
  @Query(() => CashUpType, { description: "One day's till." })
  cashUp(
    @InStore() store: Store,
    @Arg('date', () => DateScalar, { nullable: true, description: 'Today by default.' })
    date?: string | null,
  ): Promise<CashUp> {
    return store.sales.cashUp(date);
  }
}
