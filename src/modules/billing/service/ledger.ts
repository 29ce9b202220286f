import { z } from 'zod';
import type { CustomerService } from '../../customers/service.js';
import type { Audit } from '../../../platform/audit/audit.js';
import type { Session } from '../../../platform/db/session.js';
import { asRows } from '../../../platform/db/json-rows.js';
import { Refusal } from '../../../platform/errors.js';
import { wholeNumber } from '../../../platform/input/fields.js';
import { MAX_ID, toId, type Reference } from '../../../platform/input/ids.js';
import { parseInput } from '../../../platform/input/parse.js';
import { Lister, type Pageable } from '../../../platform/records/lister.js';
import type { Calendar, CalendarDate } from '../../../platform/time/calendar.js';
import type { Customer } from '../../customers/queries.js';
import { entryChange, payment, waiverOf, type Payment } from '../rules/receipts.js';
import type { Tender } from '../tables/ledger.js';
import { lateFeeEntries, type Loan } from '../rules/late-fees.js';
import {
  chargedAfter,
  entriesByIds,
  entryList,
  insertEntries,
  lateCharges,
  unwaivedPart,
  type Entry,
  type EntryList,
  type NewEntry,
} from '../queries/ledger.js';

export interface LedgerFilter {
  customerId?: Reference | null;
  kind?: Entry['kind'] | null;
  reason?: Entry['reason'];
  from?: CalendarDate | null;
  to?: CalendarDate | null;
}

const sum = z.object({ amount: wholeNumber(1, MAX_ID) });

/** Keeps the ledger. Every entry is written under its customer's lock. */
export class LedgerService {
  private readonly lister;

  constructor(
    private readonly session: Session,
    private readonly calendar: Calendar,
    private readonly audit: Audit,
    private readonly customers: CustomerService,
  ) {
    this.lister = new Lister(session, entryList);
  }

  find(id: number): Promise<Entry | null> {
    return this.session.find(entriesByIds, id);
  }

  linked(id: number): Promise<Entry> {
    return this.session.linked(entriesByIds, id);
  }

  ledgerOf(customerId: number): Pageable<Entry> {
    return this.lister.under(customerId, { ofCustomer: true });
  }

  async list({
    customerId,
    kind,
    reason,
    from,
    to,
  }: LedgerFilter): Promise<Pageable<Entry, EntryList['sort']>> {
    return this.lister.where({
      customerId: customerId == null ? null : await this.customers.idOf(this.session, customerId),
      ...this.calendar.spanOf(from, to),
      kind,
      reason,
    });
  }

  /** A deleted customer can still settle up. */
  async recordPayment(
    customer: Reference,
    given: number,
    tender: Tender = 'OTHER',
  ): Promise<Entry> {
    const { amount } = parseInput(sum, { amount: given });
    return this.session.transaction(async (tx) => {
      const { id, balance } = await this.customers.lockEvenIfDeleted(tx, customer, 'customerId');
      if (amount > balance)
        throw Refusal.invalid('amount', `is more than the ${Math.max(balance, 0)} owed`);
      return this.enter(tx, 'recordPayment', { customerId: id, kind: 'PAYMENT', amount, tender });
    });
  }

  async refund(customer: Reference, given: Payment): Promise<Entry> {
    const { amount, tender } = parseInput(payment, given);
    return this.session.transaction(async (tx) => {
      const { id, balance } = await this.customers.lockEvenIfDeleted(tx, customer, 'customerId');
      if (amount > -balance)
        throw Refusal.invalid('amount', `is more than the credit of ${Math.max(-balance, 0)}`);
      return this.enter(tx, 'refund', { customerId: id, kind: 'REFUND', amount, tender });
    });
  }

  /** With no amount, waives all of the charge that is still owed. */
  waive(reference: Reference, given?: number | null): Promise<Entry> {
    return this.session.transaction(async (tx) => {
      const { charge, unwaived, balance } = await this.lockCharge(tx, reference);
      // Payments settle the oldest charges first.
      const owed = Math.min(unwaived, balance - (await tx.one(chargedAfter, charge)).total);
      if (owed <= 0)
        throw Refusal.invalid('chargeId', 'names a charge that is already paid or waived');
      return this.enter(
        tx,
        'waiveCharge',
        waiverOf(charge, amountUpTo(owed, given, 'owed on'), null),
      );
    });
  }

  /** Like a waiver, but also of what was paid, which leaves the customer in credit. */
  credit(reference: Reference, given?: number | null): Promise<Entry> {
    return this.session.transaction(async (tx) => {
      const { charge, unwaived, anonymizedAt } = await this.lockCharge(tx, reference);
      if (anonymizedAt)
        throw Refusal.of(
          'ANONYMIZED',
          `Customer ${charge.customerId} was anonymised, and cannot be paid.`,
          'chargeId',
        );
      if (unwaived <= 0)
        throw Refusal.invalid('chargeId', 'names a charge that is already waived or credited');
      return this.enter(
        tx,
        'creditCharge',
        waiverOf(charge, amountUpTo(unwaived, given, 'left of'), 'CREDIT'),
      );
    });
  }

  /** Brings the ledger into line with a rental's whole late fee. */
  async settleLateFee(tx: Session, loan: Loan, fee: number): Promise<void> {
    const { charges } = await tx.one(lateCharges, { rentalId: loan.id });
    for (const entry of lateFeeEntries(loan, charges, fee)) await this.append(tx, entry);
  }

  private async lockCharge(
    tx: Session,
    reference: Reference,
  ): Promise<Customer & { charge: Entry; unwaived: number }> {
    const { record: charge, customer } = await this.customers.lockOwnerOf(tx, async () => {
      const entry = await tx.first(entriesByIds, { ids: [toId(reference)] });
      if (entry?.kind !== 'CHARGE') throw Refusal.notFound('Charge', reference, 'chargeId');
      return entry;
    });
    return { ...customer, charge, ...(await tx.one(unwaivedPart, charge)) };
  }

  private async enter(tx: Session, action: string, entry: NewEntry): Promise<Entry> {
    await this.audit.record(tx, {
      action,
      customerId: entry.customerId,
      changes: [entryChange(entry)],
    });
    return this.append(tx, entry);
  }

  private append(tx: Session, entry: NewEntry): Promise<Entry> {
    return tx.one(insertEntries, asRows([{ ...entry, recordedAt: this.calendar.now() }]));
  }
}

function amountUpTo(most: number, given: number | null | undefined, relation: string): number {
  const amount = given == null ? most : parseInput(sum, { amount: given }).amount;
  if (amount > most)
    throw Refusal.invalid('amount', `is more than the ${most} ${relation} this charge`);
  return amount;
}
