import { z } from 'zod';
import type { CustomerService } from '../../customers/service.js';
import type { Session } from '../../../platform/db/session.js';
import { asRows } from '../../../platform/db/json-rows.js';
import { Refusal } from '../../../platform/errors.js';
import { wholeNumber } from '../../../platform/input/fields.js';
import { MAX_ID, toId, type Reference } from '../../../platform/input/ids.js';
import { parseInput } from '../../../platform/input/parse.js';
import { loadById, present } from '../../../platform/records/batch.js';
import { Lister, type Pageable } from '../../../platform/records/lister.js';
import type { Calendar, CalendarDate } from '../../../platform/time/calendar.js';
import { lateFeeEntries, type Loan } from '../rules/late-fees.js';
import {
  chargedAfter,
  entriesByIds,
  entryList,
  insertEntries,
  lateCharges,
  unwaivedPart,
  type Entry,
  type NewEntry,
} from '../queries/ledger.js';

const sum = z.object({ amount: wholeNumber(1, MAX_ID) });

/** Keeps the ledger. Every entry is written under its customer's lock. */
export class LedgerService {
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
      const { unwaived } = await tx.one(unwaivedPart, charge);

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

  /** Brings the ledger into line with the late fee of a rental that is out until `day`. */
  async settleLateFee(tx: Session, loan: Loan, day: CalendarDate): Promise<void> {
    const { charges } = await tx.one(lateCharges, { rentalId: loan.id });
    for (const entry of lateFeeEntries(loan, charges, day)) await this.append(tx, entry);
  }

  private append(tx: Session, entry: NewEntry): Promise<Entry> {
    return tx.one(insertEntries, asRows([{ ...entry, recordedAt: this.calendar.now() }]));
  }
}
