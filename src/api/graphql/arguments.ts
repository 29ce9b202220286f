import { Arg, ID } from 'type-graphql';

export const IdArg = (name = 'id'): ParameterDecorator => Arg(name, () => ID) as ParameterDecorator;

export const ForceArg = (): ParameterDecorator =>
  Arg('force', () => Boolean, {
    nullable: true,
    description:
      'Delete despite open rentals. They stay open, and can be checked in by rental id or barcode.',
  }) as ParameterDecorator;
