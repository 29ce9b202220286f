import DataLoader from 'dataloader';
import { dequal } from 'dequal/lite';
import type { Projection } from './projection.js';

/**
 * Gathers the keys that come with the same question in one turn of the event loop, from any
 * request, into one fetch. A failure reaches only those who asked that question. Nothing is
 * cached, so a read always sees the writes before it.
 */
export function batched<Key, Question, Value>(
  fetch: (keys: readonly Key[], question: Question) => Promise<Value[]>,
): (key: Key, question: Question) => Promise<Value> {
  const gathering = new Map<string, DataLoader<Key, Value>>();
  let latest: { question: Question; loader: DataLoader<Key, Value> } | undefined;

  function loaderFor(question: Question): DataLoader<Key, Value> {
    const name = JSON.stringify(question);
    let loader = gathering.get(name);
    if (loader) return loader;
    const dispatch = (keys: readonly Key[]): Promise<Value[]> => {
      gathering.delete(name);
      latest = undefined;
      return fetch(keys, question);
    };
    loader = new DataLoader(dispatch, { cache: false, batchScheduleFn: setImmediate });
    gathering.set(name, loader);
    return loader;
  }

  return (key, question) => {
    // The records of a page all ask the same, and comparing is quicker than naming.
    if (!latest || !dequal(latest.question, question))
      latest = { question, loader: loaderFor(question) };
    return latest.loader.load(key);
  };
}

let turn: Promise<void> | undefined;

/** Statements that all wait for this go out together, in one write to each connection. */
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

export function loadByParent<Row, Question = void>(
  fetch: (parentIds: number[], question: Question) => Promise<Child<Row>[]>,
): (parentId: number, question: Question) => Promise<Row[]> {
  return batched(async (parentIds: readonly number[], question: Question) => {
    const children = groupBy(await fetch(distinct(parentIds), question), (row) => row.parentId);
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
