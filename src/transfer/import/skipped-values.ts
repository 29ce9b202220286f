import { describeRows } from './kind.js';

/** Counts the values that were left out of guessed columns, for the summary. */
export class SkippedValues {
  private readonly columns = new Map<string, { rows: number; line: number; reason: string }>();

  add(column: string, line: number, reason: string): void {
    const skipped = this.columns.get(column) ?? { rows: 0, line, reason };
    skipped.rows++;
    this.columns.set(column, skipped);
  }

  describe(): string[] {
    return [...this.columns].map(
      ([column, skipped]) =>
        `Left out ${column} for ${describeRows(skipped)}: it ${skipped.reason}.`,
    );
  }
}
