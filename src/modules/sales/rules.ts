import { Refusal } from '../../platform/errors.js';
import type { Calendar } from '../../platform/time/calendar.js';
import type { Line } from '../billing/queries/receipts.js';
import type { Membership } from '../billing/rules/memberships.js';
import type { Receipt } from '../billing/rules/receipts.js';

/** `membership` is the customer's latest. Lending decides whether the rentals can be undone. */
export function refuseUnlessVoidable(
  receipt: Receipt,
  lines: Line[],
  membership: Membership | undefined,
  calendar: Pick<Calendar, 'today' | 'dateOf'>,
): void {
  const refuse = (reason: string): never => {
    throw Refusal.of('NOT_VOIDABLE', `Receipt ${receipt.id} ${reason}.`, 'id');
  };
  if (receipt.isVoid) refuse('is already void');
  if (calendar.dateOf(receipt.issuedAt) !== calendar.today())
    refuse('is from an earlier day. Credit its charges instead');
  if (lines.some(({ reason }) => reason === 'PLAN') && membership?.receiptId !== receipt.id)
    refuse('sold a plan that a later sale has replaced. Void that first');
}
