import type { Session } from '../../../platform/db/session.js';
import type { Action } from '../rules/action.js';
import { serveQueues } from '../rules/holds.js';
import { Counter } from './counter.js';
import type { Calendar } from '../../../platform/time/calendar.js';
import type { Video } from '../../catalog/queries/videos.js';
import type { Queue } from '../../catalog/service/videos.js';
import { activeHoldsOfCustomer } from '../queries/holds.js';

type Queued = Pick<Video, 'id' | 'activeHolds'>;

/** Keeps the hold queues right when another module changes a video or a customer that it has locked. */
export class HoldQueues implements Queue {
  constructor(private readonly calendar: Calendar) {}

  async assignCopiesToHolds(tx: Session, { id, activeHolds }: Queued): Promise<void> {
    if (activeHolds > 0) await this.perform(tx, serveQueues([id]));
  }

  async cancelHoldsOnVideo(tx: Session, { id, activeHolds }: Queued): Promise<void> {
    if (activeHolds > 0)
      await this.perform(
        tx,
        serveQueues([id], () => true),
      );
  }

  async cancelHoldsOfCustomer(tx: Session, customerId: number): Promise<void> {
    const videoIds = (await tx.all(activeHoldsOfCustomer, { customerId })).map(
      ({ videoId }) => videoId,
    );
    if (videoIds.length > 0)
      await this.perform(
        tx,
        serveQueues(videoIds, (hold) => hold.customerId === customerId),
      );
  }

  private perform(tx: Session, action: Action): Promise<unknown> {
    return new Counter(tx, this.calendar).perform(action);
  }
}
