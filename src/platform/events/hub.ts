import { Refusal } from '../errors.js';
import { Feed } from './feed.js';

/** Triggers send `TOPIC ID CHANGE` here. PostgreSQL delivers it at the commit, to every instance. */
export const EVENTS_CHANNEL = 'store_events';

export type Topic = 'video' | 'rental' | 'hold';

export interface StoreEvent {
  id: number;
  change: string;
}

interface Subscriber {
  topic: Topic;
  id: number | undefined;
  feed: Feed<StoreEvent>;
}

/** Passes the database's notifications to this instance's subscribers. */
export class EventHub {
  private readonly subscribers = new Set<Subscriber>();

  constructor(private readonly isListening: boolean) {}

  subscribe(topic: Topic, id?: number): AsyncIterableIterator<StoreEvent> {
    if (!this.isListening) {
      throw Refusal.of(
        'INVALID_INPUT',
        'Behind a pooler, subscriptions need the server to have DATABASE_LISTEN_URL.',
      );
    }
    const subscriber: Subscriber = {
      topic,
      id,
      feed: new Feed(() => this.subscribers.delete(subscriber)),
    };
    this.subscribers.add(subscriber);
    return subscriber.feed;
  }

  readonly hear = (payload: string): void => {
    const [topic, number, change = ''] = payload.split(' ');
    const event = { id: Number(number), change };
    for (const subscriber of this.subscribers) {
      if (subscriber.topic === topic && (subscriber.id ?? event.id) === event.id)
        subscriber.feed.push(event);
    }
  };

  /** Sends each watched record again, because it may have changed while the connection was down. */
  readonly catchUp = (): void => {
    for (const { id, feed } of this.subscribers) if (id) feed.push({ id, change: '' });
  };
}
