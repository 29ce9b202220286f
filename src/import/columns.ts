import { OperatorError } from '../errors.js';

/** For each field, the other names that its column goes by. */
export type Aliases = Record<string, string[]>;

/** Where each field is in a row. */
export type Places = Map<string, number>;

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
  private readonly fields = new Map<string, string>();
  private readonly known = new WeakMap<readonly string[], Places>();

  constructor(aliases: Aliases) {
    for (const [field, others] of Object.entries(aliases)) {
      for (const name of [field, ...others]) this.fields.set(fold(name), field);
    }
  }

  readonly isKnown = (name: string): boolean => this.fields.has(fold(name));

  placesIn(columns: readonly string[]): Places {
    let places = this.known.get(columns);
    if (!places) this.known.set(columns, (places = this.match(columns)));
    return places;
  }

  private match(columns: readonly string[]): Places {
    const places: Places = new Map();
    for (const [place, name] of columns.entries()) {
      const field = this.fields.get(fold(name));
      if (field === undefined) {
        if (this.unused.size < MAX_UNUSED_NAMED) this.unused.add(name);
        continue;
      }
      const rival = columns[places.get(field) ?? -1];
      if (rival !== undefined) {
        throw new OperatorError(
          `The columns ${rival} and ${name} both mean ${field}. Rename or remove one.`,
        );
      }
      places.set(field, place);
      this.written.set(field, name);
    }
    return places;
  }
}
