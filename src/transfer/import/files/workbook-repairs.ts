// Works around two things that the workbook library misreads, by rewriting the XML that it is given.
import { unzipSync, zipSync } from 'fflate';

/** Excel's built-in East Asian and Thai date formats, which a workbook uses without defining them. */
const LOCAL_DATE_FORMATS = new Set([
  27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 77, 81,
]);
const SHORT_DATE_FORMAT = 14;

export function repairWorkbook(bytes: Buffer): Buffer {
  const parts = unzipSync(bytes);
  let isChanged = false;
  for (const [name, content] of Object.entries(parts)) {
    if (!name.endsWith('.xml')) continue;
    // Latin-1 keeps every byte, whatever the part's encoding is.
    const xml = asBuffer(content).toString('latin1');
    const repaired = name.endsWith('styles.xml')
      ? replaceLocalDateFormats(xml)
      : splitLargeCharacterReferences(xml);
    if (repaired === xml) continue;
    parts[name] = Buffer.from(repaired, 'latin1');
    isChanged = true;
  }
  return isChanged ? asBuffer(zipSync(parts, { level: 0 })) : bytes;
}

const asBuffer = ({ buffer, byteOffset, length }: Uint8Array): Buffer =>
  Buffer.from(buffer, byteOffset, length);

/** The library takes some cells in these formats for plain numbers. */
function replaceLocalDateFormats(styles: string): string {
  const definitions = styles.matchAll(/<(?:\w+:)?numFmt\s[^<]*?numFmtId=["'](\d+)/g);
  const defined = new Set([...definitions].map(([, id]) => id));
  return styles.replace(/(?<=numFmtId=["'])\d+/g, (id) =>
    LOCAL_DATE_FORMATS.has(Number(id)) && !defined.has(id) ? String(SHORT_DATE_FORMAT) : id,
  );
}

/** The library keeps 16 bits of a reference such as `&#128512;`, but reads a surrogate pair. */
function splitLargeCharacterReferences(xml: string): string {
  return xml.replace(/&#(\d{5,}|x[\da-f]{5,});/gi, (reference, number: string) => {
    const codePoint = Number(`0${number}`);
    if (codePoint <= 0xffff) return reference;
    const pair = String.fromCodePoint(codePoint);
    return `&#${pair.charCodeAt(0)};&#${pair.charCodeAt(1)};`;
  });
}
