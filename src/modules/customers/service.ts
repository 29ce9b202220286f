import { erasePersonalColumns } from '../../platform/db/personal.js';
import type { Session } from '../../platform/db/session.js';
import { Refusal } from '../../platform/errors.js';
import type { Reference } from '../../platform/input/ids.js';
import { applyChanges, parseInput } from '../../platform/input/parse.js';
import { Directory } from '../../platform/records/directory.js';
import { Lister, type Selection } from '../../platform/records/lister.js';
import { eraseRepliesAbout } from '../../platform/idempotency/queries.js';
import type { Calendar } from '../../platform/time/calendar.js';
import { customerChanges, customerFilter, newCustomer } from './rules.js';
import {
  NO_DETAILS,
  customerDirectory,
  customerList,
  insertCustomer,
  markAnonymized,
  saveCustomer,
  type Customer,
  type CustomerDetails,
  type CustomerList,
} from './queries.js';

export class CustomerService extends Directory<Customer> {
  private readonly lister;

  constructor(
    session: Session,
    private readonly calendar: Calendar,
    /** Ends what a locked customer is waiting for. */
    private readonly cancelHolds: (tx: Session, customerId: number) => Promise<void>,
  ) {
    super(session, customerDirectory);
    this.lister = new Lister(session, customerList);
  }

  list(filter?: unknown): Selection<Customer, CustomerList> {
    return this.lister.where({ live: true, ...parseInput(customerFilter, filter ?? {}) });
  }

  async create(input: unknown): Promise<Customer> {
    const given = parseInput(newCustomer, input);
    const details = applyChanges<CustomerDetails>({ ...NO_DETAILS, name: given.name }, given);
    return this.session.transaction(async (tx) => {
      const { id } = await tx.one(insertCustomer, {
        ...details,
        registeredAt: this.calendar.now(),
      });
      return this.reread(tx, id);
    });
  }

  update(reference: Reference, input: unknown): Promise<Customer> {
    return this.session.transaction(async (tx) => {
      const customer = await this.lock(tx, reference);
      return this.save(tx, applyChanges(customer, parseInput(customerChanges, input)));
    });
  }

  /** With `force`, open rentals stay open and can be checked in by rental id or barcode. */
  delete(reference: Reference, { force }: { force: boolean }): Promise<Customer> {
    return this.session.transaction(async (tx) => {
      const customer = await this.lock(tx, reference);
      if (!force) refuseIfBorrowing(customer, 'Check them in first, or set force.');
      await this.cancelHolds(tx, customer.id);
      return this.save(tx, { ...customer, deletedAt: this.calendar.now() });
    });
  }

  restore(reference: Reference): Promise<Customer> {
    return this.session.transaction(async (tx) => {
      const customer = await this.lockEvenIfDeleted(tx, reference);
      if (customer.anonymizedAt)
        throw Refusal.of('ANONYMIZED', `Customer ${customer.id} was anonymised for good.`, 'id');
      return this.save(tx, { ...customer, deletedAt: null });
    });
  }

  /** Also deletes the customer. Their rentals and ledger stay, with nothing personal in them. */
  anonymize(reference: Reference): Promise<Customer> {
    return this.session.transaction(async (tx) => {
      const customer = await this.lockEvenIfDeleted(tx, reference);
      const { id, balance, deletedAt, anonymizedAt } = customer;
      refuseIfBorrowing(customer, 'Check them in first.');
      if (balance > 0) throw Refusal.of('OWES_MONEY', `Customer ${id} owes ${balance}.`, 'id');
      if (balance < 0)
        throw Refusal.of(
          'HAS_CREDIT',
          `Customer ${id} has a credit of ${-balance}. Refund it first.`,
          'id',
        );
      await this.cancelHolds(tx, id);
      await eraseRepliesAbout(tx, id);
      await erasePersonalColumns(tx, id);
      const now = this.calendar.now();
      await tx.all(markAnonymized, {
        id,
        deletedAt: deletedAt ?? now,
        anonymizedAt: anonymizedAt ?? now,
      });
      return this.reread(tx, id);
    });
  }

  /** Locks the customer of a record, and reads it again: a merge may have moved it meanwhile. */
  async lockOwnerOf<Owned extends { customerId: number }>(
    tx: Session,
    read: () => Promise<Owned>,
  ): Promise<{ record: Owned; customer: Customer }> {
    for (let record = await read(); ;) {
      const customer = await this.lockEvenIfDeleted(tx, record.customerId);
      record = await read();
      if (record.customerId === customer.id) return { record, customer };
    }
  }

  private async save(tx: Session, customer: Customer): Promise<Customer> {
    await tx.all(saveCustomer, customer);
    return this.reread(tx, customer.id);
  }
}

function refuseIfBorrowing({ id, videosCheckedOutCount }: Customer, advice: string): void {
  if (videosCheckedOutCount === 0) return;
  const message = `Customer ${id} has open rentals (${videosCheckedOutCount}). ${advice}`;
  throw Refusal.of('HAS_OPEN_RENTALS', message, 'id');
}
