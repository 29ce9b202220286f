import { Arg, Mutation, Query, Resolver } from 'type-graphql';
import { InStore } from '../../../api/graphql/context.js';
import { payload } from '../../../api/graphql/payload.js';
import { Requires } from '../../../api/graphql/requires.js';
import type { Store } from '../../../store.js';
import { StorePolicy, StorePolicyPayload, UpdateStorePolicyInput } from './types.js';
import { policyOf, updatePolicy } from '../service.js';

@Resolver()
export class PolicyResolver {
  @Requires('readRecords')
  @Query(() => StorePolicy, { description: 'The policy in force.' })
  storePolicy(@InStore() store: Store): Promise<StorePolicy> {
    return policyOf(store.session);
  }

  @Requires('editPolicy')
  @Mutation(() => StorePolicyPayload, {
    description: 'Changes the policy. Open rentals keep their due dates and late-fee rates.',
  })
  updateStorePolicy(
    @InStore() store: Store,
    @Arg('input', () => UpdateStorePolicyInput) input: UpdateStorePolicyInput,
  ): Promise<StorePolicyPayload> {
    return payload(async () => ({ storePolicy: await updatePolicy(store, input) }));
  }
}
