import { Refusal } from '../../platform/errors.js';
import type { Calendar } from '../../platform/time/calendar.js';
import type { Entry } from '../billing/queries/ledger.js';
import type { Customer } from '../customers/queries.js';
import type { Line } from '../billing/queries/receipts.js';
import type { Membership } from '../billing/rules/memberships.js';
import type { Receipt } from '../billing/rules/receipts.js';

interface VoidFacts {
  receipt: Receipt;
  lines: Line[];
  entries: Entry[];
  customer: Pick<Customer, 'anonymizedAt'>;
  /** The customer's latest. */
  membership: Membership | undefined;
}

/** Lending decides whether the rentals can be undone. */
export function refuseUnlessVoidable(
  { receipt, lines, entries, customer, membership }: VoidFacts,
  calendar: Pick<Calendar, 'today' | 'dateOf'>,
): void {
  const refuse = (reason: string): never => {
    throw Refusal.of('NOT_VOIDABLE', `Receipt ${receipt.id} ${reason}.`, 'id');
  };
  if (receipt.isVoid) refuse('is already void');
  if (calendar.dateOf(receipt.issuedAt) !== calendar.today())
    refuse('is from an earlier day. Credit its charges instead');
  if (customer.anonymizedAt) refuse('is of a customer who has been anonymised');
  // The credit may have been paid out, and a void would pay it again.
  if (entries.some(({ reason }) => reason === 'CREDIT'))
    refuse('has a charge that was credited. Credit the rest instead');
  if (lines.some(({ reason }) => reason === 'PLAN') && membership?.receiptId !== receipt.id)
    refuse(
      'sold a plan that a later sale or a merge has changed. Void that sale first, or credit the charge',
    );
}
