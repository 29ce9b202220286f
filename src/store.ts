import { CopyService } from './modules/catalog/service/copies.js';
import { CustomerService } from './modules/customers/service.js';
import type { Session } from './platform/db/session.js';
import { LedgerService } from './modules/billing/service/ledger.js';
import { HoldQueues } from './modules/lending/service/hold-queues.js';
import { HoldService } from './modules/lending/service/holds.js';
import { Counter } from './modules/lending/service/counter.js';
import { RentalService } from './modules/lending/service/rentals.js';
import { PLANS, PRICE_CLASSES, PriceList } from './modules/pricing/service.js';
import type { Plan, PriceClass } from './modules/pricing/tables.js';
import { ReceiptService } from './modules/billing/service/receipts.js';
import { SalesService } from './modules/sales/service.js';
import { KeyedRequests } from './platform/idempotency/keyed-requests.js';
import type { Calendar } from './platform/time/calendar.js';
import { VideoService } from './modules/catalog/service/videos.js';

/** Every service, on one session: the pool, or a transaction that spans a whole request. */
export interface Store {
  session: Session;
  calendar: Calendar;
  priceClasses: PriceList<PriceClass>;
  plans: PriceList<Plan>;
  customers: CustomerService;
  videos: VideoService;
  copies: CopyService;
  ledger: LedgerService;
  queue: HoldQueues;
  holds: HoldService;
  rentals: RentalService;
  receipts: ReceiptService;
  sales: SalesService;
  keyedRequests: KeyedRequests<Store>;
  /** The same store, with its changes recorded under this name in the audit log. */
  as(actor: string): Store;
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
  const priceClasses = new PriceList(session, calendar, PRICE_CLASSES);
  const plans = new PriceList(session, calendar, PLANS);
  const videos = new VideoService(session, calendar, queue, priceClasses);
  const store: Store = {
    as: () => store,
    session,
    calendar,
    queue,
    priceClasses,
    plans,
    customers,
    videos,
    copies: new CopyService(session, videos, queue),
    ledger: new LedgerService(session, calendar, customers),
    holds: new HoldService(session, calendar, counter),
    rentals: new RentalService(session, calendar, counter, { customers, videos }),
    receipts: new ReceiptService(session, calendar, customers),
    sales: new SalesService(session, calendar, counter, customers, plans),
    keyedRequests: new KeyedRequests(session, calendar, (tx, isShared) => {
      const counterOfAll = new Counter(tx, calendar, isShared);
      return (view) => createStore(view, calendar, counterOfAll);
    }),
  };
  return store;
}
