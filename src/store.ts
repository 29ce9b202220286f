import { CopyService } from './copies/service.js';
import { CustomerService } from './customers/service.js';
import type { Session } from './db/session.js';
import { FeeService } from './fees/service.js';
import { HoldQueue } from './holds/queue.js';
import { HoldService } from './holds/service.js';
import type { Desk } from './rentals/desk.js';
import { RentalService } from './rentals/service.js';
import type { Calendar } from './time/calendar.js';
import { VideoService } from './videos/service.js';

/** Every service, on one session: the pool, or a transaction that spans a whole request. */
export interface Store extends Desk {
  holds: HoldService;
  rentals: RentalService;
}

export function createStore(session: Session, calendar: Calendar): Store {
  const queue = new HoldQueue(calendar);
  const customers = new CustomerService(session, calendar, (tx, id) => holds.cancelAllOf(tx, id));
  const videos = new VideoService(session, calendar, queue);
  const copies = new CopyService(session, videos, queue);
  const fees = new FeeService(session, calendar, customers);
  const holds: HoldService = new HoldService(session, calendar, customers, videos, queue);
  const rentals = new RentalService(session, calendar, { customers, videos });
  return { session, calendar, queue, customers, videos, copies, fees, holds, rentals };
}
