import { Field, InputType, Int, ObjectType } from 'type-graphql';
import { Payload } from '../../../api/graphql/payload.js';
import { Requires } from '../../../api/graphql/requires.js';
import type { Policy } from '../queries.js';

const LOAN_DAYS = 'Days from a check-out to its due date, and the days that a renewal adds.';
const MAX_RENEWALS = 'How often one rental can be renewed.';
const LATE_FEE = 'In minor units. A rental keeps the rate that it was checked out under.';
const REPLACEMENT_FEE = 'Charged for a lost copy, in minor units.';
const HOLD_DAYS = 'Days to collect a hold, after the day on which it became ready.';

@ObjectType({ simpleResolvers: true })
@InputType('PolicyLimitsInput')
class PolicyLimits {
  @Field(() => Int, {
    nullable: true,
    description: 'Rentals that one customer can have open. Null is no limit.',
  })
  maxOpenRentals?: number | null;

  @Field(() => Int, {
    nullable: true,
    description: "The most that one rental's late fee can reach. Null is no cap.",
  })
  lateFeeCap?: number | null;

  @Field(() => Int, {
    nullable: true,
    description: 'A customer who owes more cannot check out. Null is no limit.',
  })
  maxDebt?: number | null;
}

@Requires('readRecords')
@ObjectType({ simpleResolvers: true, description: "The shop's terms of lending." })
export class StorePolicy extends PolicyLimits {
  @Field(() => Int, { description: LOAN_DAYS })
  loanDays!: number;

  @Field(() => Int, { description: MAX_RENEWALS })
  maxRenewals!: number;

  @Field(() => Int, { description: LATE_FEE })
  lateFeePerDay!: number;

  @Field(() => Int, { description: REPLACEMENT_FEE })
  replacementFee!: number;

  @Field(() => Int, { description: HOLD_DAYS })
  holdDays!: number;
}

@InputType({ description: 'An omitted field stays as it is; null removes a limit.' })
export class UpdateStorePolicyInput extends PolicyLimits {
  @Field(() => Int, { nullable: true, description: LOAN_DAYS })
  loanDays?: number | null;

  @Field(() => Int, { nullable: true, description: MAX_RENEWALS })
  maxRenewals?: number | null;

  @Field(() => Int, { nullable: true, description: LATE_FEE })
  lateFeePerDay?: number | null;

  @Field(() => Int, { nullable: true, description: REPLACEMENT_FEE })
  replacementFee?: number | null;

  @Field(() => Int, { nullable: true, description: HOLD_DAYS })
  holdDays?: number | null;
}

@Requires('readRecords')
@ObjectType({ simpleResolvers: true, description: 'The outcome of changing the policy.' })
export class StorePolicyPayload extends Payload {
  @Field(() => StorePolicy, { nullable: true })
  storePolicy?: Policy;
}
