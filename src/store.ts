import { CopyService } from './copies/service.js';
import { CustomerService } from './customers/service.js';
import type { Session } from './db/session.js';
import { RentalService } from './rentals/service.js';
import type { Calendar } from './time/calendar.js';
import { VideoService } from './videos/service.js';

/** Every service, on one session: the pool, or a transaction that spans a whole request. */
export interface Store {
  session: Session;
  calendar: Calendar;
  customers: CustomerService;
  videos: VideoService;
  copies: CopyService;
  rentals: RentalService;
}

export function createStore(session: Session, calendar: Calendar): Store {
  const customers = new CustomerService(session, calendar);
  const videos = new VideoService(session, calendar);
  const copies = new CopyService(session);
  const rentals = new RentalService(session, calendar, { customers, videos });
  return { session, calendar, customers, videos, copies, rentals };
}
