import { Presets, SingleBar } from 'cli-progress';
import { OperatorError } from '../platform/errors.js';
import type { KindName } from '../transfer/export/records.js';
import { openSource, type FileOptions } from '../transfer/import/files/open.js';
import { importRecords, type RowProblem } from '../transfer/import/importer.js';
import { KINDS } from '../transfer/import/kinds/index.js';
import type { Settings } from '../settings.js';
import { printable } from './printable.js';
import { withStore } from './with-store.js';

export interface ImportFlags extends FileOptions {
  dryRun?: boolean;
  update?: boolean;
  ignoreColumn?: string[];
}

export async function importFile(
  settings: Settings,
  kind: KindName,
  file: string,
  flags: ImportFlags,
): Promise<void> {
  // Draws only on a terminal.
  const bar = new SingleBar(
    { format: '{bar} {percentage}% {step}', clearOnComplete: true },
    Presets.shades_classic,
  );
  let isJson = false;
  const summary = await withStore(settings, (store) => {
    bar.start(1, 0, { step: 'reading' });
    return importRecords(
      store,
      KINDS[kind],
      async (isKnown) => {
        const source = await openSource(file, flags, isKnown);
        isJson = source.header === undefined;
        return source;
      },
      {
        ...flags,
        ignoredColumns: flags.ignoreColumn,
        dateOrder: settings.dateOrder,
        progress: (fraction) =>
          bar.update(fraction, { step: fraction < 1 ? 'reading' : 'checking and saving' }),
        onProblem: (problem) => {
          bar.stop();
          console.error(printable(describe(problem, isJson)));
        },
      },
    );
  }).finally(() => bar.stop());

  const { description, added, alreadyThere, updated, badRows, unusedColumns, notes } = summary;
  console.log(printable(`Read as ${description}.`));
  if (unusedColumns.length > 0)
    console.log(printable(`Unused columns: ${unusedColumns.join(', ')}.`));
  for (const note of notes) console.log(note);
  if (badRows > 0) {
    throw new OperatorError(
      `Nothing was imported: ${badRows} ${badRows === 1 ? 'row is' : 'rows are'} bad.`,
    );
  }
  console.log(`${added} ${kind} added, ${alreadyThere} already there, ${updated} updated.`);
  if (flags.dryRun) console.log('This was a dry run: nothing was written.');
}

/** A JSON file may be one long line. */
function describe({ line, record, column, cause }: RowProblem, isJson: boolean): string {
  return `Line ${line}${isJson ? ` (record ${record})` : ''}${column ? `, ${column}` : ''}: ${cause}.`;
}
