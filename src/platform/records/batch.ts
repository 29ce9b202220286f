import DataLoader from 'dataloader';
import { dequal } from 'dequal/lite';
import type { Projection } from './projection.js';

/**
 * Fetches together all the keys that are loaded with equal options in one turn of the event loop,
 * from any request. A failed fetch fails only those loads. Nothing is cached, so a read always sees
 * the writes before it.
 */
export function batched<Key, Options, Value>(
  fetch: (keys: readonly Key[], options: Options) => Promise<Value[]>,
): (key: Key, options: Options) => Promise<Value> {
  const pending = new Map<string, DataLoader<Key, Value>>();
  let latest: { options: Options; loader: DataLoader<Key, Value> } | undefined;

  function loaderFor(options: Options): DataLoader<Key, Value> {
    const name = JSON.stringify(options);
    let loader = pending.get(name);
    if (loader) return loader;
    const dispatch = (keys: readonly Key[]): Promise<Value[]> => {
      pending.delete(name);
      latest = undefined;
      return fetch(keys, options);
    };
    loader = new DataLoader(dispatch, { cache: false, batchScheduleFn: setImmediate });
    pending.set(name, loader);
    return loader;
  }

  return (key, options) => {
    // Reuses the last loader, to avoid JSON.stringify for each record of a page.
    if (!latest || !dequal(latest.options, options))
      latest = { options, loader: loaderFor(options) };
    return latest.loader.load(key);
  };
}

let turn: Promise<void> | undefined;

/** Resolves after this turn of the event loop, so that waiting statements are sent in one write. */
export function endOfTurn(): Promise<void> {
  return (turn ??= new Promise((resolve) => setImmediate(() => resolve((turn = undefined)))));
}

export const distinct = (ids: readonly number[]): number[] => [...new Set(ids)];

export function loadById<Row extends { id: number }>(
  fetch: (ids: number[], only: Projection) => Promise<Row[]>,
): (id: number, only?: Projection) => Promise<Row | undefined> {
  return batched(async (ids: readonly number[], only: Projection) => {
    const rows = new Map<number, Row>();
    for (const row of await fetch(distinct(ids), only)) rows.set(row.id, row);
    return ids.map((id) => rows.get(id));
  });
}

export type Child<Row> = Row & { parentId: number };

export function loadByParent<Row, Options = void>(
  fetch: (parentIds: number[], options: Options) => Promise<Child<Row>[]>,
): (parentId: number, options: Options) => Promise<Row[]> {
  return batched(async (parentIds: readonly number[], options: Options) => {
    const children = groupBy(await fetch(distinct(parentIds), options), (row) => row.parentId);
    return parentIds.map((id): Row[] => children.get(id) ?? []);
  });
}

export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** For a row that a foreign key guarantees. */
export function present<Row>(row: Row | undefined): Row {
  if (row === undefined) throw new Error('A referenced row is missing');
  return row;
}
