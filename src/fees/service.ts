import { z } from 'zod';
import type { CustomerService } from '../customers/service.js';
import type { Session } from '../db/session.js';
import type { EntryReason } from '../db/tables/ledger.js';
import { Refusal } from '../errors.js';
import { wholeNumber } from '../input/fields.js';
import { MAX_ID, toId, type Reference } from '../input/ids.js';
import { parseInput } from '../input/parse.js';
import { loadById, present } from '../records/batch.js';
import { Lister, type Pageable } from '../records/lister.js';
import type { Calendar, CalendarDate } from '../time/calendar.js';
import { lateFeeOn, type LoanTerms } from './late-fee.js';
import {
  chargedAfter,
  chargesOfRental,
  entriesByIds,
  entryList,
  insertEntry,
  type Entry,
} from './queries.js';

interface Loan extends LoanTerms {
  id: number;
  customerId: number;
}

const sum = z.object({ amount: wholeNumber(1, MAX_ID) });

/** Keeps the ledger. Every entry is written under its customer's lock. */
export class FeeService {
  private readonly load;
  private readonly lister;

  constructor(
    private readonly session: Session,
    private readonly calendar: Calendar,
    private readonly customers: CustomerService,
  ) {
    this.load = loadById((ids) => session.all(entriesByIds, { ids }));
    this.lister = new Lister(session, entryList);
  }

  linked(id: number): Promise<Entry> {
    return this.load(id).then(present);
  }

  ledgerOf(customerId: number): Pageable<Entry> {
    return this.lister.under(customerId, { ofCustomer: true });
  }

  /** A deleted customer can still settle up. */
  async recordPayment(customer: Reference, given: number): Promise<Entry> {
    const { amount } = parseInput(sum, { amount: given });
    return this.session.transaction(async (tx) => {
      const { id, balance } = await this.customers.lockEvenIfDeleted(tx, customer, 'customerId');
      if (amount > balance)
        throw Refusal.invalid('amount', `is more than the ${Math.max(balance, 0)} owed`);
      return this.append(tx, { customerId: id, kind: 'PAYMENT', amount });
    });
  }

  /** With no amount, waives all of the charge that is still owed. */
  waive(reference: Reference, given?: number | null): Promise<Entry> {
    return this.session.transaction(async (tx) => {
      const charge = await tx.first(entriesByIds, { ids: [toId(reference)] });
      if (charge?.kind !== 'CHARGE') throw Refusal.notFound('Charge', reference, 'chargeId');
      const { balance } = await this.customers.lockEvenIfDeleted(tx, charge.customerId);
      const { unwaived } = present(
        (await tx.all(chargesOfRental, charge)).find(({ id }) => id === charge.id),
      );

      // Payments settle the oldest charges first.
      const owed = Math.min(unwaived, balance - (await tx.one(chargedAfter, charge)).total);
      if (owed <= 0)
        throw Refusal.invalid('chargeId', 'names a charge that is already paid or waived');
      const amount = given == null ? owed : parseInput(sum, { amount: given }).amount;
      if (amount > owed)
        throw Refusal.invalid('amount', `is more than the ${owed} owed on this charge`);
      return this.append(tx, {
        ...charge,
        kind: 'WAIVER',
        amount,
        reason: null,
        chargeId: charge.id,
      });
    });
  }

  async charge(
    tx: Session,
    { id, customerId }: Loan,
    reason: EntryReason,
    amount: number,
  ): Promise<void> {
    if (amount > 0)
      await this.append(tx, { customerId, kind: 'CHARGE', amount, reason, rentalId: id });
  }

  /** Brings the ledger into line with the late fee of a rental that is out until `day`. */
  async settleLateFee(tx: Session, loan: Loan, day: CalendarDate): Promise<void> {
    const fee = lateFeeOn(day, loan);
    // Only a renewal charges an open rental.
    const charges =
      loan.renewals.length > 0 ? await tx.all(chargesOfRental, { rentalId: loan.id }) : [];
    await this.charge(
      tx,
      loan,
      'LATE_FEE',
      charges.reduce((rest, { amount }) => rest - amount, fee),
    );

    let excess = charges.reduce((total, { unwaived }) => total + unwaived, -fee);
    for (const charge of charges) {
      const amount = Math.min(excess, charge.unwaived);
      if (amount <= 0) continue;
      await this.append(tx, {
        ...charge,
        kind: 'WAIVER',
        amount,
        reason: 'BACKDATED_RETURN',
        chargeId: charge.id,
      });
      excess -= amount;
    }
  }

  private append(
    tx: Session,
    entry: Pick<Entry, 'customerId' | 'kind' | 'amount'> & Partial<Entry>,
  ): Promise<Entry> {
    return tx.one(insertEntry, {
      reason: null,
      rentalId: null,
      chargeId: null,
      ...entry,
      recordedAt: this.calendar.now(),
    });
  }
}
