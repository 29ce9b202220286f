import { OperatorError } from '../../platform/errors.js';

/** For each field, the other names that its column can have. */
export type Aliases = Record<string, string[]>;

/** How a kind's columns are named. */
export interface ColumnNames {
  aliases: Aliases;
  /** Less certain names, best first. One is used only if the field has no other column. */
  fallbackAliases?: Aliases;
  /** A file with all of these columns, spelled exactly so, was written by `export`. */
  exportColumns?: string[];
}

export interface Column {
  name: string;
  foldedName: string;
  place: number;
}

/** What one list of column names means. */
export interface Layout {
  /** Where each field is in a row. */
  places: Map<string, number>;
  /** The fields that were found by a fallback alias. */
  fallbacks: Set<string>;
  /** The columns that no field reads, sorted by name. */
  unused: Column[];
  isExport: boolean;
}

/** `Release Date`, `release_date` and `releaseDate` are one name. */
export const fold = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const MAX_UNUSED_NAMED = 100;

/** Matches a file's columns to a kind's fields, and remembers those that match none. */
export class ColumnMatcher {
  readonly unused = new Set<string>();
  /** The file's own name for each field, for reports. */
  readonly written = new Map<string, string>();
  private readonly fallbacksUsed = new Map<string, string>();
  private readonly fields;
  private readonly fallbackFields;
  private readonly ignored;
  private readonly ignoredAndSeen = new Set<string>();
  private readonly layouts = new WeakMap<readonly string[], Layout>();

  constructor(
    private readonly names: ColumnNames,
    private readonly ignoredNames: string[] = [],
  ) {
    this.fields = fieldsByName(names.aliases);
    this.fallbackFields = fieldsByName(names.fallbackAliases ?? {});
    this.ignored = new Set(ignoredNames.map(fold));
  }

  readonly isKnown = (name: string): boolean => this.fields.has(fold(name));

  isIgnored({ foldedName }: Column): boolean {
    return this.ignored.has(foldedName);
  }

  layoutOf(columns: readonly string[]): Layout {
    let layout = this.layouts.get(columns);
    if (!layout) this.layouts.set(columns, (layout = this.match(columns)));
    return layout;
  }

  noteUnused(name: string): void {
    if (this.unused.size < MAX_UNUSED_NAMED) this.unused.add(name);
  }

  /** For the summary, so that a wrong guess can be seen. */
  describeFallbacks(): string[] {
    return [...this.fallbacksUsed]
      .filter(([name]) => !this.unused.has(name))
      .map(([name, field]) => `${name} is the ${field}`);
  }

  /** Call once every column has been seen. A mistyped name would leave its column in use. */
  checkIgnoredColumnsExist(): void {
    const missing = this.ignoredNames.find((name) => !this.ignoredAndSeen.has(fold(name)));
    if (missing !== undefined)
      throw new OperatorError(`--ignore-column names ${missing}, but the file has no such column.`);
  }

  private match(names: readonly string[]): Layout {
    const columns = names.map((name, place) => ({ name, place, foldedName: fold(name) }));
    const usable = columns.filter((column) => !this.isIgnored(column));
    const chosen = new Map<string, Column>();
    for (const column of usable) {
      const field = this.fields.get(column.foldedName);
      if (field === undefined) continue;
      const other = chosen.get(field);
      if (other) {
        throw new OperatorError(
          `The columns ${other.name} and ${column.name} both mean ${field}. Rename one, or leave it out with --ignore-column.`,
        );
      }
      chosen.set(field, column);
    }

    const fallbacks = new Set<string>();
    for (const [name, field] of this.fallbackFields) {
      const column = usable.find(({ foldedName }) => foldedName === name);
      if (!column || chosen.has(field)) continue;
      chosen.set(field, column);
      fallbacks.add(field);
      this.fallbacksUsed.set(column.name, field);
    }

    const used = new Set(chosen.values());
    const unused = columns.filter((column) => !used.has(column));
    for (const [field, { name }] of chosen) this.written.set(field, name);
    for (const column of unused) {
      this.noteUnused(column.name);
      if (this.isIgnored(column)) this.ignoredAndSeen.add(column.foldedName);
    }
    return {
      places: new Map([...chosen].map(([field, { place }]) => [field, place])),
      fallbacks,
      unused: unused.sort((a, b) => a.name.localeCompare(b.name)),
      isExport: this.names.exportColumns?.every((name) => names.includes(name)) ?? false,
    };
  }
}

const fieldsByName = (aliases: Aliases): Map<string, string> =>
  new Map(
    Object.entries(aliases).flatMap(([field, others]) =>
      [field, ...others].map((name): [string, string] => [fold(name), field]),
    ),
  );

/** The usual names of a file's own id column, such as `member_id` and `member_no`. */
export const idNames = (...nouns: string[]): string[] =>
  ['id', 'no', 'number', 'num', 'nr'].flatMap((suffix) => nouns.map((noun) => `${noun}_${suffix}`));
