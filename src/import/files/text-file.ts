import { createReadStream } from 'node:fs';
import { OperatorError } from '../../errors.js';
import { decoderFor, isEncoding, markedEncoding, unmarkedUtf16 } from '../../input/decoding.js';
import { badLine, countLineEnds } from './row.js';

export interface TextFile {
  encoding: string;
  chunks(progress?: (fraction: number) => void): AsyncGenerator<string>;
}

const CHUNK_BYTES = 128 * 1024;

const ADVICE = 'Save the file as UTF-8, or name its encoding with --encoding';

/** A letter with an accent, a currency sign or the like, in UTF-8, seen as single bytes. The end of “IRMÃ” only looks like one. */
const UTF8_CHARACTER =
  /(?!(?<=[A-Z])[\xc3-\xc5][\x85\x92\x94\xbb](?![A-Za-z]))[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]|[\xd0\xd1][\x80-\xbf][\xd0\xd1][\x80-\xbf]/;

/**
 * Nearly any bytes are valid Windows-1252, so text in another code page shows only as nonsense:
 * a run of accented letters, or a capital or a sign inside a word.
 */
const NOT_WESTERN =
  /[À-ÿ]{4}|[a-z][ŽŠŒŸ]|[A-Za-z][ŽŸ‚ƒ„†‡ˆ‰‹˜›¡¢£¤¥¦§¨¬¯±³¶¸¹¼½¾¿][a-z]|[\x7f]|(?:[^\0-\x7f]){6}/;

export async function openTextFile(
  path: string,
  size: number,
  start: Buffer,
  named?: string,
): Promise<TextFile> {
  if (named !== undefined && !isEncoding(named)) {
    throw new OperatorError(`--encoding ${named} is not known. Try one such as windows-1251.`);
  }
  const stated = markedEncoding(start) ?? named ?? unmarkedUtf16(start);
  const encoding = stated ?? (await utf8OrWestern(path));
  const guessed = !stated && encoding !== 'utf-8';
  return {
    encoding,
    async *chunks(progress) {
      const decode = decoderFor(encoding);
      const bytes = createReadStream(path, { highWaterMark: CHUNK_BYTES });
      let line = 1;
      const read = (chunk?: Buffer): string => {
        let text: string;
        try {
          text = decode(chunk);
        } catch {
          throw new OperatorError(
            `The file is not valid ${encoding}, at or after line ${line}. ${ADVICE}.`,
          );
        }
        const nonsense = guessed ? NOT_WESTERN.exec(text) : null;
        if (nonsense) {
          const at = line + countLineEnds(text.slice(0, nonsense.index));
          throw badLine(
            at,
            `does not look like UTF-8 or Windows-1252 (“${nonsense[0]}”). ${ADVICE}`,
          );
        }
        line += countLineEnds(text);
        return text;
      };
      for await (const chunk of bytes) {
        yield read(chunk as Buffer);
        progress?.(bytes.bytesRead / size);
      }
      yield read();
    },
  };
}

/** Reads the whole file, because its only accent may be in the last row. */
async function utf8OrWestern(path: string): Promise<string> {
  try {
    const decode = decoderFor('utf-8');
    for await (const chunk of createReadStream(path)) decode(chunk as Buffer);
    decode();
    return 'utf-8';
  } catch {
    let line = 1;
    for await (const chunk of createReadStream(path, 'latin1') as AsyncIterable<string>) {
      const utf8 = UTF8_CHARACTER.exec(chunk);
      line += countLineEnds(chunk.slice(0, utf8?.index));
      if (utf8) throw badLine(line, `is UTF-8, but the rest of the file is not. ${ADVICE}`);
    }
    return 'windows-1252';
  }
}
