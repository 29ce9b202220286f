import { Field, ID, ObjectType } from 'type-graphql';
import { Refusal, type RefusalCode } from '../../platform/errors.js';
import { enumType } from './enums.js';
import { Requires } from './requires.js';

const UserErrorCode = enumType<RefusalCode>(
  'UserErrorCode',
  'Why a mutation was refused. Later versions may add codes.',
  {
    INVALID_INPUT: 'A value is missing, malformed or out of range.',
    NOT_FOUND: 'An id or barcode names no record, or a deleted one.',
    OUT_OF_STOCK: 'No copy is on the shelf, or the scanned copy is not.',
    NO_OPEN_RENTAL: 'There is no such rental still out.',
    HAS_OPEN_RENTALS: 'The record has rentals still out.',
    DUPLICATE: 'A value that must be unique is taken, or the customer already has this hold.',
    ON_HOLD: 'Another customer is waiting for the video, or the copy is set aside for them.',
    HOLD_ENDED: 'The hold is already collected, cancelled or expired.',
    RENTAL_LIMIT: 'The customer has as many open rentals as the policy allows.',
    RENEWAL_LIMIT: 'The rental has been renewed as often as the policy allows.',
    DEBT_LIMIT: 'The customer owes more than the policy allows.',
    OWES_MONEY: 'The customer has a balance to settle first.',
    HAS_CREDIT: 'The shop owes the customer money.',
    ANONYMIZED: 'The customer has been anonymised, which cannot be undone.',
  },
);

@Requires('browse')
@ObjectType({ simpleResolvers: true, description: 'A refusal by a rule of the store.' })
class UserError {
  @Field(() => UserErrorCode)
  code!: RefusalCode;

  @Field(() => String, { nullable: true, description: 'The argument or input field at fault.' })
  field?: string | undefined;

  @Field(() => String, { description: 'A sentence fit to show to the person at the desk.' })
  message!: string;
}

@ObjectType({ simpleResolvers: true })
export class Payload {
  @Field(() => [UserError], { description: 'Empty on success. Otherwise nothing was changed.' })
  userErrors!: UserError[];
}

@Requires('deleteAndRestore')
@ObjectType({ simpleResolvers: true, description: 'The outcome of deleting a record.' })
export class DeletePayload extends Payload {
  @Field(() => ID, { nullable: true })
  deletedId?: number;
}

/** Runs a mutation, and turns a refusal into `userErrors`. */
export async function payload<Result extends object>(
  mutate: () => Promise<Result>,
): Promise<Partial<Result> & Payload> {
  try {
    return { ...(await mutate()), userErrors: [] };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const userErrors = error.problems.map(({ field, message }) => ({
      code: error.code,
      field,
      message,
    }));
    return { userErrors } as Partial<Result> & Payload;
  }
}
