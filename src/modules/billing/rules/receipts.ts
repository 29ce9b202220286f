import { z } from 'zod';
import { change } from '../../../platform/audit/changes.js';
import type { Change } from '../../../platform/audit/tables.js';
import { Refusal } from '../../../platform/errors.js';
import { wholeNumber } from '../../../platform/input/fields.js';
import { parseInput } from '../../../platform/input/parse.js';
import type { CalendarDate } from '../../../platform/time/calendar.js';
import type { Policy } from '../../policy/rules/fields.js';
import type { Charge, Entry, NewEntry } from '../queries/ledger.js';
import { tender, type Tender } from '../tables/ledger.js';
import type { receipts } from '../tables/receipts.js';

export type Receipt = typeof receipts.$inferSelect;

export interface NewLine {
  description: string;
  amount: number;
  reason: 'RENTAL' | 'RENEWAL' | 'PLAN';
  dueDate?: CalendarDate;
  /** It stands for the copy's open rental, which may not have an id yet. */
  copyId?: number;
}

export interface Payment {
  tender: Tender;
  amount: number;
}

/** A receipt that is ready to be written, with its lines and its ledger entries. */
export type Sale = Omit<Receipt, 'id' | 'issuedAt' | 'isVoid'> & {
  lines: NewLine[];
  entries: NewEntry[];
};

const MAX_PAYMENTS = 10;
export const payment = z.object({
  tender: z.enum(tender.enumValues, 'must be CARD, CASH or OTHER'),
  amount: wholeNumber(1, 1_000_000_000_000),
});

export function parsePayments(payments: unknown[] | null | undefined): Payment[] {
  if (payments && payments.length > MAX_PAYMENTS)
    throw Refusal.invalid('payments', `can have ${MAX_PAYMENTS} items at most`);
  return (payments ?? []).map((given, place) => parseInput(payment, given, `payments.${place}.`));
}

export const sumOf = (items: { amount: number }[]): number =>
  items.reduce((sum, { amount }) => sum + amount, 0);

type TaxRules = Pick<Policy, 'taxPercent' | 'pricesIncludeTax'>;
const MILLION = 1_000_000n;

/** The tax on a sum of prices, or in it, rounded half up. A percentage has four decimals at most. */
export function taxOn(sum: number, { taxPercent, pricesIncludeTax }: TaxRules): number {
  const perMillion = BigInt(Math.round(taxPercent * 10_000));
  const whole = pricesIncludeTax ? MILLION + perMillion : MILLION;
  return Number((2n * BigInt(sum) * perMillion + whole) / (2n * whole));
}

/** What the shop keeps of the payments. Only cash can be more than is owed: the rest is change. */
export function paymentsKept(payments: Payment[], owed: number): Payment[] {
  let left = owed;
  for (const [place, { tender, amount }] of payments.entries()) {
    if (tender === 'CASH') continue;
    if (amount > left)
      throw Refusal.invalid(`payments.${place}.amount`, `is more than the ${left} owed`);
    left -= amount;
  }
  const cash = Math.min(left, sumOf(payments.filter(({ tender }) => tender === 'CASH')));
  const others = payments.filter(({ tender }) => tender !== 'CASH');
  return cash > 0 ? [...others, { tender: 'CASH', amount: cash }] : others;
}

export function sell(
  { customerId, balance }: { customerId: number; balance: number },
  lines: NewLine[],
  payments: Payment[],
  { currency, taxPercent, pricesIncludeTax }: TaxRules & Pick<Policy, 'currency'>,
): Sale {
  const tax = taxOn(sumOf(lines), { taxPercent, pricesIncludeTax });
  const charges = [
    ...lines,
    ...(pricesIncludeTax ? [] : [{ amount: tax, reason: 'TAX', copyId: undefined } as const]),
  ];
  const total = sumOf(charges);
  const kept = paymentsKept(payments, Math.max(0, balance + total));
  const paid = sumOf(kept);
  const entries = [
    ...charges
      .filter(({ amount }) => amount > 0)
      .map(({ amount, reason, copyId }) => ({ kind: 'CHARGE', amount, reason, copyId }) as const),
    ...kept.map((each) => ({ kind: 'PAYMENT', ...each }) as const),
  ].map((entry) => ({ ...entry, customerId, isOnNewReceipt: true }));
  return {
    customerId,
    currency,
    taxPercent,
    pricesIncludeTax,
    tax,
    total,
    paid,
    change: sumOf(payments) - paid,
    balance: balance + total - paid,
    lines,
    entries,
  };
}

export const waiverOf = (
  { id, customerId, rentalId, receiptId }: Entry,
  amount: number,
  reason: Entry['reason'],
): NewEntry => ({ kind: 'WAIVER', chargeId: id, customerId, rentalId, receiptId, amount, reason });

/** Waives what is left of each of a receipt's charges, and refunds each of its payments. */
export function reversalsOf(entries: (Entry & Charge)[]): NewEntry[] {
  return entries.flatMap((entry): NewEntry[] => {
    const { kind, customerId, receiptId, amount, unwaived, tender } = entry;
    if (kind === 'PAYMENT')
      return [{ kind: 'REFUND', reason: 'VOID', customerId, receiptId, amount, tender }];
    return kind === 'CHARGE' && unwaived > 0 ? [waiverOf(entry, unwaived, 'VOID')] : [];
  });
}

/** A ledger entry as the audit log shows it, such as `WAIVER` of `Charge 7`, from nothing to 300. */
export const entryChange = ({ kind, reason, tender, chargeId, amount }: NewEntry): Change =>
  change(
    chargeId ? `Charge ${chargeId}` : 'Ledger',
    [kind, reason, tender].filter(Boolean).join(' '),
    null,
    amount,
  );
