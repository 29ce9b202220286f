import { decodeText, parseJson } from '../http/body.js';
import { badRequest } from '../http/failure.js';
import { REPLACEMENT } from '../../platform/input/decoding.js';
import { groupBy } from '../../platform/records/batch.js';

/** The fields of a JSON, URL-encoded or multipart body. An empty body has none. */
export async function readFields(body: unknown, contentType = ''): Promise<object> {
  if (!Buffer.isBuffer(body)) return {};
  if (/^multipart\//i.test(contentType)) return formFields(await readMultipart(body, contentType));

  const text = decodeText(body, contentType).trim();
  if (text === '') return {};
  // curl labels its -d data as a form even when it is JSON.
  if (/x-www-form-urlencoded/i.test(contentType) && !text.startsWith('{')) {
    return formFields(new URLSearchParams(text));
  }
  const json = parseJson(text);
  if (typeof json === 'object' && json !== null && !Array.isArray(json)) return json;
  throw badRequest('The request body must be a JSON object.');
}

async function readMultipart(
  body: Buffer,
  contentType: string,
): Promise<Iterable<[string, unknown]>> {
  const hasNoParts = body
    .toString('latin1')
    .split('\n')
    .every((line) => line.startsWith('--') || line.trim() === '');
  if (hasNoParts) return [];
  try {
    return await new Response(body, { headers: { 'content-type': contentType } }).formData();
  } catch {
    throw badRequest('The request body is not valid multipart form data.');
  }
}

/** A repeated field becomes a list, which no route accepts in place of one value. */
function formFields(entries: Iterable<[string, unknown]>): object {
  const fields = [...groupBy(entries, ([name]) => name)].map(([name, given]): [string, unknown] => {
    const values = given.map(([, value]) => value);
    if (values.some((value) => typeof value === 'string' && value.includes(REPLACEMENT))) {
      throw badRequest(`The form field ${name} is not valid UTF-8.`);
    }
    return [name, values.length === 1 ? values[0] : values];
  });
  return Object.fromEntries(fields);
}
