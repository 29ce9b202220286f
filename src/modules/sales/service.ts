import { z } from 'zod';
import type { Audit } from '../../platform/audit/audit.js';
import { change } from '../../platform/audit/changes.js';
import type { Session } from '../../platform/db/session.js';
import { Refusal } from '../../platform/errors.js';
import { wholeNumber } from '../../platform/input/fields.js';
import { toId, type Reference } from '../../platform/input/ids.js';
import { parseInput } from '../../platform/input/parse.js';
import { present } from '../../platform/records/batch.js';
import type { Calendar, CalendarDate } from '../../platform/time/calendar.js';
import { entriesOfReceipt } from '../billing/queries/ledger.js';
import {
  insertMembership,
  membershipsOfCustomers,
  voidMembership,
} from '../billing/queries/memberships.js';
import {
  billingWrites,
  linesOfReceipts,
  markVoid,
  receiptsByIds,
} from '../billing/queries/receipts.js';
import { membershipAfterSale } from '../billing/rules/memberships.js';
import {
  entryChange,
  parsePayments,
  reversalsOf,
  sell,
  type NewLine,
  type Receipt,
  type Sale,
} from '../billing/rules/receipts.js';
import type { CustomerService } from '../customers/service.js';
import { voidRentals } from '../lending/rules/check-in.js';
import { checkOutItems, type Visit } from '../lending/rules/check-out.js';
import { Counter } from '../lending/service/counter.js';
import { policyOf } from '../policy/service.js';
import type { PriceList } from '../pricing/service.js';
import type { Plan } from '../pricing/tables.js';
import { cashUp, type CashUp } from './queries.js';
import { refuseUnlessVoidable } from './rules.js';

export interface MembershipSale {
  customerId: Reference;
  planId: Reference;
  months?: number | null;
  payments?: unknown[] | null;
}

const length = z.object({ months: wholeNumber(1, 120) });

export class SalesService {
  constructor(
    private readonly session: Session,
    private readonly calendar: Calendar,
    private readonly audit: Audit,
    private readonly counter: Counter,
    private readonly customers: CustomerService,
    private readonly plans: PriceList<Plan>,
  ) {}

  async quote(visit: Visit): Promise<Sale> {
    return present((await this.counter.preview(checkOutItems(visit))).sale);
  }

  async checkOutItems(visit: Visit): Promise<Receipt> {
    return present((await this.counter.perform(checkOutItems(visit), this.audit)).receipt);
  }

  async sellMembership(request: MembershipSale): Promise<Receipt> {
    const { months } = parseInput(length, { months: request.months ?? 1 });
    const payments = parsePayments(request.payments);
    return this.session.transaction(async (tx) => {
      const { id: customerId, balance } = await this.customers.lock(
        tx,
        request.customerId,
        'customerId',
      );
      const plan = await this.plans.use(tx, request.planId, 'planId');
      const current = await tx.first(membershipsOfCustomers, { ids: [customerId] });
      const { planId, monthlyPrice, paidThrough } = membershipAfterSale(
        current,
        plan,
        months,
        this.calendar.today(),
      );
      const line: NewLine = {
        reason: 'PLAN',
        description: `${plan.name}, paid through ${paidThrough}`,
        amount: plan.monthlyPrice * months,
      };
      const sale = sell({ customerId, balance }, [line], payments, await policyOf(tx));
      const [issued] = await tx.together(...billingWrites([sale], [], this.calendar.now()));
      const receipt = issued?.[0] as Receipt;
      await tx.all(insertMembership, {
        customerId,
        planId,
        monthlyPrice,
        paidThrough,
        receiptId: receipt.id,
      });
      const changes = [
        change(`Membership of plan ${planId}`, 'paidThrough', current?.paidThrough, paidThrough),
        ...sale.entries.map(entryChange),
      ];
      await this.audit.record(tx, { action: 'sellMembership', customerId, changes });
      return receipt;
    });
  }

  voidReceipt(reference: Reference): Promise<Receipt> {
    const ids = [toId(reference)];
    return this.session.transaction(async (tx) => {
      const { record: receipt, customer } = await this.customers.lockOwnerOf(tx, async () => {
        const found = await tx.first(receiptsByIds, { ids });
        if (!found) throw Refusal.notFound('Receipt', reference, 'id');
        return found;
      });
      const lines = await tx.all(linesOfReceipts, { ids });
      const membership = await tx.first(membershipsOfCustomers, { ids: [receipt.customerId] });
      const entries = await tx.all(entriesOfReceipt, receipt);
      refuseUnlessVoidable({ receipt, lines, entries, customer, membership }, this.calendar);

      const { stocks } = await new Counter(tx, this.calendar).perform(
        voidRentals(lines.flatMap(({ rentalId }) => rentalId ?? [])),
      );
      if (membership?.receiptId === receipt.id) await tx.all(voidMembership, membership);
      const reversals = reversalsOf(entries);
      await tx.together(...billingWrites([], reversals, this.calendar.now()));
      await this.audit.record(tx, {
        action: 'voidReceipt',
        customerId: receipt.customerId,
        videoIds: stocks.map(({ videoId }) => videoId),
        changes: [
          change(`Receipt ${receipt.id}`, 'isVoid', false, true),
          ...reversals.map(entryChange),
        ],
      });
      return tx.one(markVoid, receipt);
    });
  }

  cashUp(date?: CalendarDate | null): Promise<CashUp> {
    const day = date ?? this.calendar.today();
    return this.session.one(cashUp, this.calendar.spanOf(day, day));
  }
}
