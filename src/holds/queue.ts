import type { Session } from '../db/session.js';
import { policyOf } from '../policy/service.js';
import { addDays, type Calendar } from '../time/calendar.js';
import type { Video } from '../videos/queries.js';
import type { Queue } from '../videos/service.js';
import {
  activeHold,
  anotherWaiting,
  endHold,
  endHoldsOfVideo,
  endLapsedHolds,
  requeueHoldsWithoutCopy,
  setCopiesAside,
  type Hold,
} from './queries.js';

type Queued = Pick<Video, 'id' | 'activeHolds'>;

/** Each video's line of holds. The caller must hold the video's lock. */
export class HoldQueue implements Queue {
  constructor(private readonly calendar: Calendar) {}

  /** Afterwards, no copy is on the shelf while someone waits, and no ready hold has lapsed. */
  async serve(tx: Session, { id: videoId, activeHolds }: Queued): Promise<void> {
    if (activeHolds === 0) return;
    const today = this.calendar.today();
    const { holdDays } = await policyOf(tx);
    await tx.all(endLapsedHolds, { videoId, today, status: 'EXPIRED' });
    await tx.all(requeueHoldsWithoutCopy, { videoId });
    await tx.all(setCopiesAside, { videoId, collectBy: addDays(today, holdDays) });
  }

  async close(tx: Session, { id: videoId }: Queued): Promise<void> {
    await tx.all(endHoldsOfVideo, { videoId, status: 'CANCELLED' });
  }

  /** The customer's hold, as it stands once lapsed holds have passed on. */
  async holdOf(tx: Session, video: Queued, customerId: number): Promise<Hold | undefined> {
    if (video.activeHolds === 0) return undefined;
    await this.serve(tx, video);
    return tx.first(activeHold, { customerId, videoId: video.id });
  }

  /** Whatever copy it still has set aside passes to the next in line. */
  async end(
    tx: Session,
    video: Queued,
    { id }: Hold,
    status: 'COLLECTED' | 'CANCELLED',
  ): Promise<void> {
    await tx.all(endHold, { id, status });
    await this.serve(tx, video);
  }

  async hasAnotherWaiting(tx: Session, video: Queued, customerId: number): Promise<boolean> {
    await this.serve(tx, video);
    return (await tx.first(anotherWaiting, { customerId, videoId: video.id })) !== undefined;
  }
}
