import { open, stat } from 'node:fs/promises';
import { OperatorError, codeOf, messageOf } from '../../../platform/errors.js';
import { csvSource } from './csv.js';
import { jsonSource } from './json.js';
import type { IsKnownColumn, Source } from './row.js';
import { openTextFile, type TextFile } from './text-file.js';

export interface FileOptions {
  encoding?: string | undefined;
  sheet?: string | undefined;
}

const ZIP = '504b0304';
const OLD_OFFICE = 'd0cf11e0';
const START_CHARACTERS = 128 * 1024;

/** Detects the format from the file's content, not from its name. */
export async function openSource(
  path: string,
  { encoding, sheet }: FileOptions,
  isKnown: IsKnownColumn,
): Promise<Source> {
  const { size, magic } = await peek(path);
  if (magic.toString('hex') === ZIP) {
    return (await import('./workbook.js')).workbookSource(path, size, sheet, isKnown);
  }
  if (magic.toString('hex') === OLD_OFFICE) {
    throw new OperatorError(`${path} is an .xls file or has a password. Save it as .xlsx or CSV.`);
  }
  if (sheet !== undefined)
    throw new OperatorError(`${path} is not a workbook, so it has no sheet ${sheet}.`);

  const file = await openTextFile(path, size, magic, encoding);
  const start = await startOf(file);
  if (start.trim() === '') throw new OperatorError(`${path} is empty.`);
  const json = /^\s*(?:(\[)\s*(?:[[\]{"\d]|$)|\{)/.exec(start);
  return json ? jsonSource(file, json[1] !== undefined) : csvSource(file, start, isKnown);
}

async function peek(path: string): Promise<{ size: number; magic: Buffer }> {
  try {
    const stats = await stat(path);
    // The encoding and the order of day and month each need another read of the file.
    if (!stats.isFile()) throw new Error('it is a folder or a pipe, not a file');
    const file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(4)).finally(() => file.close());
    return { size: stats.size, magic: buffer.subarray(0, bytesRead) };
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'there is no such file' : messageOf(error);
    throw new OperatorError(`Could not read ${path}: ${cause}.`);
  }
}

async function startOf(file: TextFile): Promise<string> {
  let start = '';
  for await (const chunk of file.chunks()) {
    start += chunk;
    if (start.length >= START_CHARACTERS) break;
  }
  return start;
}
