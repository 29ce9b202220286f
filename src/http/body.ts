import { MIMEType } from 'node:util';
import { messageOf } from '../errors.js';
import { badRequest } from './failure.js';

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Honours a byte-order mark or a declared charset, and refuses bytes that do not fit. */
export function decodeText(body: Buffer, contentType = ''): string {
  const mark = body.length >= 2 ? body.readUInt16BE() : 0;
  const marked = { 0xfffe: 'utf-16le', 0xfeff: 'utf-16be', 0xefbb: 'utf-8' }[mark];
  try {
    const declared = /charset/i.test(contentType)
      ? new MIMEType(contentType).params.get('charset')
      : null;
    const charset = marked ?? declared;
    return (charset ? new TextDecoder(charset, { fatal: true }) : UTF8).decode(body);
  } catch {
    throw badRequest(
      'The request body is not valid UTF-8, or not in the charset that it declares.',
    );
  }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw badRequest(`The request body is not valid JSON: ${messageOf(error)}.`);
  }
}
