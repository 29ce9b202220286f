import type { Session } from '../../../platform/db/session.js';
import { toId, type Reference } from '../../../platform/input/ids.js';
import { Lister, type Pageable } from '../../../platform/records/lister.js';
import { type Calendar, type CalendarDate } from '../../../platform/time/calendar.js';
import type { CustomerService } from '../../customers/service.js';
import { membershipsOfCustomers } from '../queries/memberships.js';
import {
  linesOfReceipts,
  receiptList,
  receiptsByIds,
  receiptsOfRentals,
  type Line,
  type ReceiptList,
} from '../queries/receipts.js';
import type { Membership } from '../rules/memberships.js';
import type { Receipt } from '../rules/receipts.js';

export interface ReceiptFilter {
  customerId?: Reference | null;
  from?: CalendarDate | null;
  to?: CalendarDate | null;
  isVoid?: boolean | null;
}

/** Reads receipts, and the memberships that they sold. */
export class ReceiptService {
  private readonly lister;

  constructor(
    private readonly session: Session,
    private readonly calendar: Calendar,
    private readonly customers: CustomerService,
  ) {
    this.lister = new Lister(session, receiptList);
  }

  find(reference: Reference): Promise<Receipt | null> {
    return this.session.find(receiptsByIds, toId(reference));
  }

  linked(id: number): Promise<Receipt> {
    return this.session.linked(receiptsByIds, id);
  }

  linesOf(receiptId: number): Promise<Line[]> {
    return this.session.children(linesOfReceipts, receiptId);
  }

  /** That of its check-out. */
  async ofRental(rentalId: number): Promise<Receipt | null> {
    return (await this.session.children(receiptsOfRentals, rentalId))[0] ?? null;
  }

  async membershipOf(customerId: number): Promise<Membership | null> {
    return (await this.session.children(membershipsOfCustomers, customerId))[0] ?? null;
  }

  ofCustomer(customerId: number): Pageable<Receipt> {
    return this.lister.under(customerId, { ofCustomer: true });
  }

  async list({
    customerId,
    from,
    to,
    isVoid,
  }: ReceiptFilter): Promise<Pageable<Receipt, ReceiptList['sort']>> {
    return this.lister.where({
      customerId: customerId == null ? null : await this.customers.idOf(this.session, customerId),
      ...this.calendar.spanOf(from, to),
      isVoid,
    });
  }
}
