import type { CustomerService } from '../customers/service.js';
import type { Session } from '../db/session.js';
import type { HoldStatus } from '../db/tables/holds.js';
import { Refusal } from '../errors.js';
import { toId, type Reference } from '../input/ids.js';
import { loadById, present } from '../records/batch.js';
import { Lister, type Pageable, type Where } from '../records/lister.js';
import type { Calendar } from '../time/calendar.js';
import type { VideoService } from '../videos/service.js';
import {
  activeHoldsOfCustomer,
  holdList,
  holdsByIds,
  insertHold,
  videosWithLapsedHolds,
  type Hold,
  type HoldList,
} from './queries.js';
import type { HoldQueue } from './queue.js';

type Status = HoldStatus | null | undefined;

const having = (status: Status): Where<HoldList> => (status ? { status } : { active: true });

export class HoldService {
  private readonly load;
  private readonly lister;

  constructor(
    private readonly session: Session,
    private readonly calendar: Calendar,
    private readonly customers: CustomerService,
    private readonly videos: VideoService,
    private readonly queue: HoldQueue,
  ) {
    this.load = loadById((ids) => session.all(holdsByIds, { ids }));
    this.lister = new Lister(session, holdList);
  }

  async find(reference: Reference): Promise<Hold | null> {
    return (await this.load(toId(reference))) ?? null;
  }

  linked(id: number): Promise<Hold> {
    return this.load(id).then(present);
  }

  list(status: Status): Pageable<Hold> {
    return this.lister.where(having(status));
  }

  ofCustomer(id: number, status: Status): Pageable<Hold> {
    return this.lister.under(id, { ofCustomer: true, ...having(status) });
  }

  ofVideo(id: number, status: Status): Pageable<Hold> {
    return this.lister.under(id, { ofVideo: true, ...having(status) });
  }

  /** With a copy on the shelf, the hold is ready at once. */
  place(customer: Reference, videoReference: Reference): Promise<Hold> {
    return this.session.transaction(async (tx) => {
      const { id: customerId } = await this.customers.lock(tx, customer, 'customerId');
      const video = await this.videos.lock(tx, videoReference, 'videoId');
      if (await this.queue.holdOf(tx, video, customerId)) {
        throw Refusal.of(
          'DUPLICATE',
          `Customer ${customerId} already has a hold on video ${video.id}.`,
          'videoId',
        );
      }
      const { id } = await tx.one(insertHold, {
        customerId,
        videoId: video.id,
        placedAt: this.calendar.now(),
      });
      await this.queue.serve(tx, await this.videos.reread(tx, video.id));
      return tx.one(holdsByIds, { ids: [id] });
    });
  }

  cancel(reference: Reference): Promise<Hold> {
    return this.session.transaction(async (tx) => {
      const ids = [toId(reference)];
      const found = await tx.first(holdsByIds, { ids });
      if (!found) throw Refusal.notFound('Hold', reference, 'id');
      const video = await this.videos.lockEvenIfDeleted(tx, found.videoId);
      const hold = await this.queue.holdOf(tx, video, found.customerId);
      if (hold?.id !== found.id)
        throw Refusal.of('HOLD_ENDED', `Hold ${found.id} has already ended.`, 'id');
      await this.queue.end(tx, video, hold, 'CANCELLED');
      return tx.one(holdsByIds, { ids });
    });
  }

  /** For a locked customer who is leaving. Their videos are locked in the order of their ids. */
  async cancelAllOf(tx: Session, customerId: number): Promise<void> {
    for (const hold of await tx.all(activeHoldsOfCustomer, { customerId })) {
      await this.queue.end(
        tx,
        await this.videos.lockEvenIfDeleted(tx, hold.videoId),
        hold,
        'CANCELLED',
      );
    }
  }

  /** Goes by the stored dates alone, so any instance can run it at any time. */
  async passOnLapsed(): Promise<void> {
    for (const { videoId } of await this.session.all(videosWithLapsedHolds, {
      today: this.calendar.today(),
    })) {
      await this.session.transaction(async (tx) =>
        this.queue.serve(tx, await this.videos.lockEvenIfDeleted(tx, videoId)),
      );
    }
  }
}
