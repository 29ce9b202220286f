import { Field, ID, ObjectType } from 'type-graphql';
import type { CopyStatus } from '../db/tables/copies.js';
import { enumType } from '../graphql/enums.js';
import { Requires } from '../graphql/requires.js';

const CopyStatusEnum = enumType<CopyStatus>('CopyStatus', 'Where a copy is.', {
  ON_SHELF: 'Available to lend.',
  RENTED: '',
  ON_HOLD: 'Set aside for a customer.',
  UNACCOUNTED: 'Out, with no record of who has it.',
  DAMAGED: 'Counted in the inventory, but not lent.',
  LOST: 'No longer counted in the inventory.',
  RETIRED: 'No longer counted in the inventory.',
});

@Requires('readRecords')
@ObjectType('Copy', { simpleResolvers: true, description: 'One physical item of a video.' })
export class CopyType {
  @Field(() => ID)
  id!: number;

  @Field(() => String, { description: "Unique: generated, or the shop's own label." })
  barcode!: string;

  @Field(() => CopyStatusEnum)
  status!: CopyStatus;
}
