import { withSession } from '../../src/platform/db/open.js';
import { openSource } from '../../src/transfer/import/files/open.js';
import { importRecords } from '../../src/transfer/import/importer.js';
import { KINDS } from '../../src/transfer/import/kinds/index.js';
import { createStore } from '../../src/store.js';
import { Calendar } from '../../src/platform/time/calendar.js';
import { fileOf } from './files.js';

/** What the `import` command does, without a process for each of many small files. */
export async function importInto(shop, kind, content, { zone = 'UTC', ...options } = {}) {
  const problems = [];
  const onProblem = ({ line, column, cause }) => problems.push(`${line} ${column}: ${cause}`);
  const open = (isKnown) => openSource(fileOf(content), options, isKnown);
  const summary = await withSession({ url: shop.databaseUrl }, (session) =>
    importRecords(createStore(session, new Calendar(zone)), KINDS[kind], open, {
      ...options,
      onProblem,
    }),
  );
  return { ...summary, problems };
}
