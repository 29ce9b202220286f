import type { CopyStatus } from '../../catalog/tables/copies.js';
import type { HoldStatus } from '../tables/holds.js';
import type { Policy } from '../../policy/rules/fields.js';
import type { CalendarDate } from '../../../platform/time/calendar.js';
import { collectByFrom } from './due-dates.js';

export interface StockCopy {
  id: number;
  barcode: string;
  status: CopyStatus;
}

export interface QueuedHold {
  /** Null until it is written. */
  id: number | null;
  customerId: number;
  status: HoldStatus;
  copyId: number | null;
  collectBy: CalendarDate | null;
}

/** One video's copies and queue. A change makes a new value, and keeps every item in its place. */
export interface Stock {
  videoId: number;
  isDeleted: boolean;
  availableInventory: number;
  /** In order of id: those named or set aside, and as many from the shelf as could be needed. */
  copies: StockCopy[];
  /** Oldest first. */
  holds: QueuedHold[];
}

export const isActive = ({ status }: QueuedHold): boolean =>
  status === 'WAITING' || status === 'READY';

export const holdOf = ({ holds }: Stock, customerId: number): QueuedHold | undefined =>
  holds.find((hold) => hold.customerId === customerId && isActive(hold));

export const firstOnShelf = ({ copies }: Stock): StockCopy | undefined =>
  copies.find(({ status }) => status === 'ON_SHELF');

const statusOf = ({ copies }: Stock, copyId: number | null): CopyStatus | undefined =>
  copies.find(({ id }) => id === copyId)?.status;

export function setCopyStatus(stock: Stock, copyId: number, status: CopyStatus): Stock {
  const shelved = Number(status === 'ON_SHELF') - Number(statusOf(stock, copyId) === 'ON_SHELF');
  return {
    ...stock,
    availableInventory: stock.availableInventory + shelved,
    copies: stock.copies.map((copy) => (copy.id === copyId ? { ...copy, status } : copy)),
  };
}

function changeHold(stock: Stock, hold: QueuedHold, changes: Partial<QueuedHold>): Stock {
  return {
    ...stock,
    holds: stock.holds.map((each) => (each === hold ? { ...hold, ...changes } : each)),
  };
}

/** A copy that is still set aside for it goes back on the shelf. */
export function endHold(
  stock: Stock,
  hold: QueuedHold,
  status: 'COLLECTED' | 'CANCELLED' | 'EXPIRED',
): Stock {
  const ended = changeHold(stock, hold, { status });
  return hold.copyId !== null && statusOf(stock, hold.copyId) === 'ON_HOLD'
    ? setCopyStatus(ended, hold.copyId, 'ON_SHELF')
    : ended;
}

/**
 * Ends the holds that were not collected in time, and gives each waiting hold a copy, oldest hold
 * first. A hold whose copy was damaged or lost keeps its place.
 */
export function assignCopiesToHolds(
  stock: Stock,
  { today, policy }: { today: CalendarDate; policy: Policy },
): Stock {
  for (const hold of stock.holds.filter(({ status }) => status === 'READY')) {
    if (hold.collectBy !== null && hold.collectBy < today) stock = endHold(stock, hold, 'EXPIRED');
    else if (statusOf(stock, hold.copyId) !== 'ON_HOLD')
      stock = changeHold(stock, hold, { status: 'WAITING', copyId: null, collectBy: null });
  }
  for (const hold of stock.holds.filter(({ status }) => status === 'WAITING')) {
    const copy = firstOnShelf(stock);
    if (!copy) continue;
    const ready = {
      status: 'READY',
      copyId: copy.id,
      collectBy: collectByFrom(today, policy),
    } as const;
    stock = changeHold(setCopyStatus(stock, copy.id, 'ON_HOLD'), hold, ready);
  }
  return stock;
}
