import { isUtf8 } from 'node:buffer';
import { MIMEType } from 'node:util';
import { messageOf } from '../../platform/errors.js';
import { decoderFor, markedEncoding } from '../../platform/input/decoding.js';
import { badRequest } from './failure.js';

/** Honours a byte-order mark or a declared charset, and refuses bytes that do not fit. */
export function decodeText(body: Buffer, contentType = ''): string {
  try {
    const declared = /charset/i.test(contentType)
      ? new MIMEType(contentType).params.get('charset')
      : null;
    const charset = markedEncoding(body) ?? declared;
    if (!charset && isUtf8(body)) return body.toString();
    const decode = decoderFor(charset ?? 'utf-8');
    return decode(body) + decode();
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
