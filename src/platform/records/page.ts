import { Refusal } from '../errors.js';

export const DEFAULT_PAGE_SIZE = 25;
export const MAX_PAGE_SIZE = 250;

export type Direction = 'ASC' | 'DESC';

export interface PageRequest<Sort extends string = never> {
  sort?: Sort | 'ID' | null;
  direction?: Direction | null;
  first?: number | null;
  after?: string | null;
  last?: number | null;
  before?: string | null;
}

export interface Page<Row> {
  nodes: Row[];
  hasNext: boolean;
  hasPrevious: boolean;
  cursorOf: (row: Row) => string;
  /** Of the whole list. */
  count: () => Promise<number>;
}

/** How many rows are wanted, and whether they are counted from the far end. */
export function pageExtent({ first, last, after, before }: PageRequest<string>): {
  size: number;
  backward: boolean;
} {
  if (first != null && last != null) {
    throw Refusal.of('INVALID_INPUT', 'Give first or last, not both.', 'last');
  }
  const size = first ?? last ?? DEFAULT_PAGE_SIZE;
  if (size < 0 || size > MAX_PAGE_SIZE) {
    const field = first == null ? 'last' : 'first';
    throw Refusal.of('INVALID_INPUT', `${field} must be from 0 to ${MAX_PAGE_SIZE}.`, field);
  }
  return { size, backward: last != null || (first == null && after == null && before != null) };
}
