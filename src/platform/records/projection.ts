import type { Columns } from '../db/statement.js';

/** The only properties of a record that the caller will read. Undefined stands for all of them. */
export type Projection = readonly string[] | undefined;

/** Always fetched: they identify a row, and decide whether it may be shown. */
const ALWAYS = ['id', 'deletedAt', 'anonymizedAt'];

export function project<Selected extends Columns>(columns: Selected, only: Projection): Selected {
  if (!only) return columns;
  const kept = Object.entries(columns).filter(
    ([key]) => only.includes(key) || ALWAYS.includes(key),
  );
  return Object.fromEntries(kept) as Selected;
}
