import { parseBarcode } from '../../catalog/rules/barcodes.js';
import { Refusal } from '../../../platform/errors.js';
import type { Reference } from '../../../platform/input/ids.js';
import type { Policy } from '../../policy/rules/fields.js';
import type { Account, Action, Counts, Day, Found, NewRental, Plan } from './action.js';
import { dueDateFrom } from './due-dates.js';
import { liveAccount, liveStock, scannedCopy } from './found.js';
import {
  assignCopiesToHolds,
  endHold,
  firstOnShelf,
  holdOf,
  setCopyStatus,
  type QueuedHold,
  type Stock,
  type StockCopy,
} from './stock.js';

export interface Item {
  videoId?: Reference | null;
  barcode?: string | null;
}

type Wanted = { video: Reference } | { barcode: string };

/** Lends every item or none. The counts are of the customer and of the first item's video. */
export function checkOut(customer: Reference, items: Item[]): Action<Plan & Counts> {
  const wanted = items.map(toWanted);
  return {
    lookups: [{ customer }, ...wanted],
    decide(day, ofCustomer, ...ofItems) {
      const account = liveAccount(ofCustomer, customer);
      const stocks = new Map<number, Stock>();
      const newRentals = wanted.map((item, place) => {
        const found = ofItems[place] ?? {};
        const first = stockOf(item, found);
        refuseIfPastLimit(account, place, day.policy);
        const stock = assignCopiesToHolds(stocks.get(first.videoId) ?? first, day);
        const hold = holdOf(stock, account.customerId);
        const copy =
          'barcode' in item
            ? lendable(scannedCopy({ ...found, stock }, item.barcode), hold)
            : anyCopy(stock, hold);
        const lent = setCopyStatus(stock, copy.id, 'RENTED');
        stocks.set(
          stock.videoId,
          hold ? assignCopiesToHolds(endHold(lent, hold, 'COLLECTED'), day) : lent,
        );
        return newRental(day, account, stock, copy);
      });
      const changed = [...stocks.values()];
      return {
        stocks: changed,
        newRentals,
        videosCheckedOutCount: account.openRentals + newRentals.length,
        availableInventory: changed[0]?.availableInventory ?? 0,
      };
    },
  };
}

function toWanted({ videoId, barcode }: Item): Wanted {
  if (videoId != null && barcode == null) return { video: videoId };
  if (barcode != null && videoId == null) return { barcode: parseBarcode(barcode) };
  throw Refusal.of('INVALID_INPUT', 'Give either videoId or barcode.', 'videoId');
}

function stockOf(item: Wanted, found: Found): Stock {
  if ('video' in item) return liveStock(found, item.video);
  scannedCopy(found, item.barcode);
  return liveStock(found, found.stock?.videoId ?? '', 'barcode');
}

function refuseIfPastLimit(
  { customerId, openRentals, balance }: Account,
  itemsBefore: number,
  { maxOpenRentals, maxDebt }: Policy,
): void {
  if (maxOpenRentals !== null && openRentals + itemsBefore >= maxOpenRentals) {
    throw Refusal.of(
      'RENTAL_LIMIT',
      `Customer ${customerId} has reached the limit on open rentals (${maxOpenRentals}).`,
      'customerId',
    );
  }
  if (maxDebt !== null && balance > maxDebt) {
    throw Refusal.of(
      'DEBT_LIMIT',
      `Customer ${customerId} owes ${balance}, more than the limit of ${maxDebt}.`,
      'customerId',
    );
  }
}

function anyCopy(stock: Stock, hold: QueuedHold | undefined): StockCopy {
  const copy = stock.copies.find(({ id }) => id === hold?.copyId) ?? firstOnShelf(stock);
  if (copy) return copy;
  throw Refusal.of('OUT_OF_STOCK', `No copy of video ${stock.videoId} is available.`, 'videoId');
}

function lendable(copy: StockCopy, hold: QueuedHold | undefined): StockCopy {
  const { id, barcode, status } = copy;
  if (status === 'ON_SHELF' || id === hold?.copyId) return copy;
  throw status === 'ON_HOLD'
    ? Refusal.of('ON_HOLD', `Copy ${barcode} is set aside for someone else.`, 'barcode')
    : Refusal.of('OUT_OF_STOCK', `Copy ${barcode} is ${status.toLowerCase()}.`, 'barcode');
}

function newRental(
  { now, today, policy }: Day,
  { customerId }: Account,
  { videoId }: Stock,
  copy: StockCopy,
): NewRental {
  return {
    customerId,
    videoId,
    copyId: copy.id,
    checkedOutAt: now,
    dueDate: dueDateFrom(today, policy),
    lateFeePerDay: policy.lateFeePerDay,
    lateFeeCap: policy.lateFeeCap,
    price: 0,
    keptTerms: null,
    priceClassId: null,
  };
}
