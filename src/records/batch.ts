import DataLoader from 'dataloader';

/**
 * Gathers the keys asked for in one turn of the event loop, from any request, into one fetch.
 * Nothing is cached, so a read always sees the writes before it.
 */
function batched<Key, Value>(
  fetch: (keys: readonly Key[]) => Promise<(Value | Error)[]>,
): (key: Key) => Promise<Value> {
  const loader = new DataLoader(fetch, { cache: false, batchScheduleFn: setImmediate });
  return (key) => loader.load(key);
}

let turn: Promise<void> | undefined;

/** Statements that all wait for this go out together, in one write to each connection. */
export function endOfTurn(): Promise<void> {
  return (turn ??= new Promise((resolve) => setImmediate(() => resolve((turn = undefined)))));
}

export function loadById<Row extends { id: number }>(
  fetch: (ids: number[]) => Promise<Row[]>,
): (id: number) => Promise<Row | undefined> {
  return batched(async (ids: readonly number[]) => {
    const rows = new Map((await fetch([...new Set(ids)])).map((row) => [row.id, row]));
    return ids.map((id) => rows.get(id));
  });
}

export type Child<Row> = Row & { parentId: number };

export interface ChildrenOf<Question> {
  parentId: number;
  question: Question;
}

/** One fetch for each distinct question. A failure reaches only those who asked that one. */
export function loadByParent<Question, Row>(
  fetch: (parentIds: number[], question: Question) => Promise<Child<Row>[]>,
): (key: ChildrenOf<Question>) => Promise<Row[]> {
  return batched(async (keys: readonly ChildrenOf<Question>[]) => {
    const answers = new Map<ChildrenOf<Question>, Row[] | Error>();
    const groups = groupBy(keys, (key) => JSON.stringify(key.question));
    await Promise.all(
      [...groups.values()].map(async (group) => {
        try {
          const parentIds = [...new Set(group.map((key) => key.parentId))];
          const children = groupBy(
            await fetch(parentIds, group[0].question),
            (row) => row.parentId,
          );
          for (const key of group) answers.set(key, children.get(key.parentId) ?? []);
        } catch (error) {
          for (const key of group) answers.set(key, error as Error);
        }
      }),
    );
    return keys.map((key) => answers.get(key) ?? []);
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
