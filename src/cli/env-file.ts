import { readFileSync, statSync } from 'node:fs';
import { parse } from 'dotenv';
import { OperatorError } from '../errors.js';
import { decoderFor, markedEncoding, unmarkedUtf16 } from '../input/decoding.js';
import { SETTINGS, variableOf } from '../settings.js';

const FILE = '.env';
const NAMES = Object.keys(SETTINGS).map(variableOf).join('|');
/** A line that is meant to give a setting, also as the shells of Windows spell it. */
const NAMES_A_SETTING = new RegExp(`^\\s*(?:export\\s+|set\\s+|\\$env:)?(${NAMES})\\b`, 'i');

/** A setting that is passed over could open the wrong store, so one that cannot be read is refused. */
export function readEnvFile(): Record<string, string> {
  // Python's virtual environments often go by the same name.
  if (statSync(FILE, { throwIfNoEntry: false })?.isDirectory() ?? true) return {};
  const text = decode(readFileSync(FILE));
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const name = NAMES_A_SETTING.exec(line)?.[1]?.toUpperCase();
    // The parser keeps a quote that is never closed, and curly ones.
    if (name && /^["'`“”‘’]/.test(parse(line)[name] ?? '"'))
      throw new OperatorError(`Line ${index + 1} of ${FILE} must look like ${name}=value.`);
  }
  // Node's own parser loses the setting after a tab or a stray line.
  return parse(text);
}

function decode(bytes: Buffer): string {
  try {
    const read = decoderFor(markedEncoding(bytes) ?? unmarkedUtf16(bytes) ?? 'utf-8');
    return read(bytes) + read();
  } catch {
    throw new OperatorError(`${FILE} is not UTF-8. Save it as UTF-8.`);
  }
}
