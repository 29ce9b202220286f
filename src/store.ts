import { CopyService } from './copies/service.js';
import { CustomerService } from './customers/service.js';
import type { Session } from './db/session.js';
import { FeeService } from './fees/service.js';
import { HoldQueues } from './holds/queue.js';
import { HoldService } from './holds/service.js';
import { Counter } from './lending/service/counter.js';
import { RentalService } from './rentals/service.js';
import { KeyedRequests } from './retries/once.js';
import type { Calendar } from './time/calendar.js';
import { VideoService } from './videos/service.js';

/** Every service, on one session: the pool, or a transaction that spans a whole request. */
export interface Store {
  session: Session;
  calendar: Calendar;
  customers: CustomerService;
  videos: VideoService;
  copies: CopyService;
  fees: FeeService;
  queue: HoldQueues;
  holds: HoldService;
  rentals: RentalService;
  keyedRequests: KeyedRequests<Store>;
}

export function createStore(
  session: Session,
  calendar: Calendar,
  counter = new Counter(session, calendar),
): Store {
  const queue = new HoldQueues(calendar);
  const customers = new CustomerService(session, calendar, (tx, id) =>
    queue.cancelHoldsOfCustomer(tx, id),
  );
  const videos = new VideoService(session, calendar, queue);
  return {
    session,
    calendar,
    queue,
    customers,
    videos,
    copies: new CopyService(session, videos, queue),
    fees: new FeeService(session, calendar, customers),
    holds: new HoldService(session, calendar, counter),
    rentals: new RentalService(session, calendar, counter, { customers, videos }),
    keyedRequests: new KeyedRequests(session, calendar, (tx, isShared) => {
      const counterOfAll = new Counter(tx, calendar, isShared);
      return (view) => createStore(view, calendar, counterOfAll);
    }),
  };
}
