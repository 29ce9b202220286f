const MAX_BACKLOG = 1000;
const FELL_BEHIND = `The subscription fell more than ${MAX_BACKLOG} events behind. Reload, and subscribe again.`;

/** One subscriber's events. It ends rather than let a slow reader grow memory or miss one unaware. */
export class Feed<Event> implements AsyncIterableIterator<Event> {
  private backlog: Event[] = [];
  private state: 'open' | 'overflowed' | 'closed' = 'open';
  private wake: (() => void) | undefined;

  constructor(private readonly onEnd: () => void) {}

  push(event: Event): void {
    if (this.backlog.push(event) > MAX_BACKLOG) this.end('overflowed');
    this.wake?.();
  }

  async next(): Promise<IteratorResult<Event>> {
    for (;;) {
      if (this.state === 'overflowed') throw new Error(FELL_BEHIND);
      if (this.state === 'closed') return { done: true, value: undefined };
      const value = this.backlog.shift();
      if (value !== undefined) return { done: false, value };
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  return(): Promise<IteratorResult<Event>> {
    this.end('closed');
    this.wake?.();
    return this.next();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private end(state: 'overflowed' | 'closed'): void {
    this.state = state;
    this.backlog = [];
    this.onEnd();
  }
}
