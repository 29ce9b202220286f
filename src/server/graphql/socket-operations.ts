import {
  createSourceEventStream,
  execute,
  type ExecutionArgs,
  type ExecutionResult,
} from 'graphql';
import { FellBehind } from '../../platform/events/feed.js';
import { Budget, type ReplyLimits } from './budget.js';
import { toGraphQLError } from './errors.js';
import { pastLimit } from './shape.js';

/** Runs a query, a mutation, or a subscription's selection for one event. */
export function executeWithinLimits(
  args: ExecutionArgs,
  limits: ReplyLimits,
): Promise<ExecutionResult> {
  const budget = new Budget(limits);
  const contextValue = { ...(args.contextValue as object), budget };
  return budget.run(args.document, () => execute({ ...args, contextValue }));
}

/** As `subscribe` of graphql-js, but each event's reply has limits of its own. */
export async function subscribeWithinLimits(
  args: ExecutionArgs,
  limits: ReplyLimits,
): Promise<ExecutionResult | AsyncIterableIterator<ExecutionResult>> {
  const source = await createSourceEventStream(args);
  if (!(Symbol.asyncIterator in source)) return source;
  const events = source[Symbol.asyncIterator]();
  // Not a generator, whose `return` would wait for the next event.
  const replies: AsyncIterableIterator<ExecutionResult> = {
    async next() {
      const event = await events.next().catch((error: unknown) => {
        throw error instanceof FellBehind ? toGraphQLError(pastLimit(error.message)) : error;
      });
      if (event.done) return event;
      return { value: await executeWithinLimits({ ...args, rootValue: event.value }, limits) };
    },
    async return() {
      await events.return?.();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => replies,
  };
  return replies;
}
