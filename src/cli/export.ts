import { pipeline } from 'node:stream/promises';
import { codeOf } from '../platform/errors.js';
import { exportRecords, type Format } from '../transfer/export/exporter.js';
import { LEFT_OUT, type KindName } from '../transfer/export/records.js';
import type { Settings } from '../settings.js';
import { withStore } from './with-store.js';

export async function exportKind(
  settings: Settings,
  kind: KindName,
  format: Format,
): Promise<void> {
  try {
    await withStore(settings, ({ session }) =>
      pipeline(exportRecords(session, kind, format), process.stdout),
    );
    console.error(`This export leaves out ${LEFT_OUT[kind]}. A backup holds the whole store.`);
  } catch (error) {
    // The reader, such as `head`, has seen enough.
    if (codeOf(error) !== 'EPIPE') throw error;
  }
}
