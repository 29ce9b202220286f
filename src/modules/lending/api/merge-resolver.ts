import { Mutation, Resolver } from 'type-graphql';
import { IdArg } from '../../../api/graphql/arguments.js';
import { InStore } from '../../../api/graphql/context.js';
import { payload } from '../../../api/graphql/payload.js';
import { Requires } from '../../../api/graphql/requires.js';
import type { Store } from '../../../store.js';
import { CustomerPayload } from '../../customers/api/types.js';
import { mergeCustomers } from '../service/merge-customers.js';

@Resolver()
export class MergeResolver {
  @Requires('deleteAndRestore')
  @Mutation(() => CustomerPayload, {
    description:
      "Brings the duplicate's rentals, holds, borrowers, cards, membership, receipts and ledger to the kept account. It cannot be undone.",
  })
  mergeCustomers(
    @InStore() store: Store,
    @IdArg('keepId') keepId: string,
    @IdArg('duplicateId') duplicateId: string,
  ): Promise<CustomerPayload> {
    return payload(async () => ({ customer: await mergeCustomers(store, keepId, duplicateId) }));
  }
}
