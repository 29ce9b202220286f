import { Ctx } from 'type-graphql';
import type { Store } from '../store.js';

export interface Context {
  store: Store;
}

/** Hands a resolver the services of its request. */
export const InStore = (): ParameterDecorator => Ctx('store') as ParameterDecorator;
