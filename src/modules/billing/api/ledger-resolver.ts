import { Arg, Args, FieldResolver, Int, Mutation, Query, Resolver, Root } from 'type-graphql';
import { CustomerType } from '../../customers/api/types.js';
import type { Customer } from '../../customers/queries.js';
import { IdArg } from '../../../api/graphql/arguments.js';
import { DirectedPageArgs } from '../../../api/graphql/connection.js';
import { InStore } from '../../../api/graphql/context.js';
import { payload } from '../../../api/graphql/payload.js';
import { Requires } from '../../../api/graphql/requires.js';
import { Parent, Projected } from '../../../api/graphql/selection.js';
import type { Page } from '../../../platform/records/page.js';
import type { Projection } from '../../../platform/records/projection.js';
import type { Store } from '../../../store.js';
import {
  LedgerArgs,
  LedgerEntryConnection,
  LedgerEntryPayload,
  LedgerEntryType,
  TenderEnum,
} from './ledger-types.js';
import type { Tender } from '../tables/ledger.js';
import { MoneyScalar } from '../../../api/graphql/scalars.js';
import type { Entry } from '../queries/ledger.js';

@Resolver(() => LedgerEntryType)
export class LedgerResolver {
  @Requires('readRecords')
  @Query(() => LedgerEntryConnection, { description: "Every customer's entries, oldest first." })
  async ledgerEntries(
    @InStore() store: Store,
    @Args(() => LedgerArgs) args: LedgerArgs,
  ): Promise<Page<Entry>> {
    return (await store.ledger.list(args.filter ?? {})).page(args);
  }

  @Requires('takePayments')
  @Mutation(() => LedgerEntryPayload, { description: 'Records money received from a customer.' })
  recordPayment(
    @InStore() store: Store,
    @IdArg('customerId') customerId: string,
    @Arg('amount', () => Int, { description: 'In minor units; at most the balance.' })
    amount: number,
    @Arg('tender', () => TenderEnum, { nullable: true, description: '`OTHER` by default.' })
    tender?: Tender | null,
  ): Promise<LedgerEntryPayload> {
    return payload(async () => ({
      entry: await store.ledger.recordPayment(customerId, amount, tender ?? undefined),
    }));
  }

  @Requires('waive')
  @Mutation(() => LedgerEntryPayload, {
    description: 'Cancels some or all of a charge that is still owed.',
  })
  waiveCharge(
    @InStore() store: Store,
    @IdArg('chargeId') chargeId: string,
    @Arg('amount', () => Int, {
      nullable: true,
      description: 'In minor units; by default all that is owed of it.',
    })
    amount?: number | null,
  ): Promise<LedgerEntryPayload> {
    return payload(async () => ({ entry: await store.ledger.waive(chargeId, amount) }));
  }

  @Requires('voidAndRefund')
  @Mutation(() => LedgerEntryPayload, {
    description: 'Cancels some or all of a charge, even one that was paid, which leaves credit.',
  })
  creditCharge(
    @InStore() store: Store,
    @IdArg('chargeId') chargeId: string,
    @Arg('amount', () => MoneyScalar, {
      nullable: true,
      description: 'By default all that is not yet waived.',
    })
    amount?: number | null,
  ): Promise<LedgerEntryPayload> {
    return payload(async () => ({ entry: await store.ledger.credit(chargeId, amount) }));
  }

  @Requires('voidAndRefund')
  @Mutation(() => LedgerEntryPayload, { description: 'Pays out credit, and never more.' })
  refund(
    @InStore() store: Store,
    @IdArg('customerId') customerId: string,
    @Arg('amount', () => MoneyScalar) amount: number,
    @Arg('tender', () => TenderEnum) tender: Tender,
  ): Promise<LedgerEntryPayload> {
    return payload(async () => ({
      entry: await store.ledger.refund(customerId, { amount, tender }),
    }));
  }

  @FieldResolver(() => CustomerType)
  customer(
    @InStore() store: Store,
    @Root() entry: Entry,
    @Projected() only: Projection,
  ): Promise<Customer> {
    return store.customers.linked(entry.customerId, only);
  }

  @FieldResolver(() => LedgerEntryType, { nullable: true, description: 'What a waiver cancels.' })
  charge(@InStore() store: Store, @Root() { chargeId }: Entry): Promise<Entry> | null {
    return chargeId === null ? null : store.ledger.linked(chargeId);
  }
}

@Resolver(() => CustomerType)
export class CustomerLedgerResolver {
  @FieldResolver(() => LedgerEntryConnection, {
    description: 'Charges, payments, waivers and refunds, oldest first.',
  })
  ledger(
    @InStore() store: Store,
    @Parent('id') customerId: number,
    @Args(() => DirectedPageArgs) args: DirectedPageArgs,
  ): Promise<Page<Entry>> {
    return store.ledger.ledgerOf(customerId).page(args);
  }
}
