import type { CopyService } from '../copies/service.js';
import type { CustomerService } from '../customers/service.js';
import type { Session } from '../db/session.js';
import type { FeeService } from '../fees/service.js';
import type { HoldQueue } from '../holds/queue.js';
import type { Calendar } from '../time/calendar.js';
import type { VideoService } from '../videos/service.js';
import type { Rental } from './queries.js';

/** What the actions on a rental work with. */
export interface Desk {
  session: Session;
  calendar: Calendar;
  customers: CustomerService;
  videos: VideoService;
  copies: CopyService;
  fees: FeeService;
  queue: HoldQueue;
}

/** A rental, with the counts as they stood when it was lent or returned. */
export interface Receipt {
  rental: Rental;
  videosCheckedOutCount: number;
  availableInventory: number;
}

export async function receiptFor(desk: Desk, tx: Session, rental: Rental): Promise<Receipt> {
  const [{ videosCheckedOutCount }, { availableInventory }] = await Promise.all([
    desk.customers.reread(tx, rental.customerId),
    desk.videos.reread(tx, rental.videoId),
  ]);
  return { rental, videosCheckedOutCount, availableInventory };
}
