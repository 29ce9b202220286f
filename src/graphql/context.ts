import { Ctx } from 'type-graphql';
import type { EventHub } from '../events/hub.js';
import type { Store } from '../store.js';

export interface Context {
  store: Store;
}

/** What a subscription's `subscribe` is given. Only a socket's context has events. */
export interface Subscribing<Args = object> {
  args: Args;
  context: Context & { events: EventHub };
}

/** Hands a resolver the services of its request. */
export const InStore = (): ParameterDecorator => Ctx('store') as ParameterDecorator;
