import { TokenParser, TokenType, Tokenizer, type ParsedTokenInfo } from '@streamparser/json';
import { OperatorError, messageOf } from '../../../platform/errors.js';
import {
  LIMITS,
  ROW_TOO_LONG,
  badLine,
  checkFieldLength,
  type Cell,
  type Row,
  type Source,
} from './row.js';
import type { TextFile } from './text-file.js';

/** Numbers stay as written: a double cannot hold every phone number. */
class ExactTokenizer extends Tokenizer {
  protected override parseNumber(written: string): number {
    return written as unknown as number;
  }
}

export function jsonSource(file: TextFile, isArray: boolean): Source {
  return {
    description: `${isArray ? 'a JSON array' : 'JSON Lines'} in ${file.encoding}`,
    async *batches(progress) {
      const reader = new JsonRows(isArray);
      for await (const chunk of file.chunks(progress)) yield reader.read(chunk);
      reader.end();
    },
  };
}

/** Feeds the parser a line at a time, to know the line on which each row starts. */
class JsonRows {
  private readonly tokenizer = new ExactTokenizer();
  private readonly rowDepth;
  private ready: Row[] = [];
  private columns: string[] = [];
  /** The keys seen so far in each open object or array. */
  private readonly open: Set<unknown>[] = [];
  private lastValue: unknown;
  private flaw: string | undefined;
  private line = 1;
  private endedInReturn = false;
  private bytes = 0;
  private rowStart = { line: 1, offset: 0 };

  constructor(isArray: boolean) {
    this.rowDepth = isArray ? 1 : 0;
    const parser = new TokenParser({
      separator: '',
      paths: [isArray ? '$.*' : '$'],
      keepStack: false,
    });
    parser.onValue = ({ value }) => this.addRow(value);
    this.tokenizer.onToken = (token) => {
      this.checkToken(token);
      parser.write(token);
    };
  }

  read(chunk: string): Row[] {
    for (const text of chunk.match(/[^\r\n]*(\r\n?|\n)|[^\r\n]+/g) ?? []) {
      this.asJson(() => this.tokenizer.write(text));
      if (/[\r\n]$/.test(text) && !(text === '\n' && this.endedInReturn)) this.line++;
      this.endedInReturn = text.endsWith('\r');
    }
    this.bytes += Buffer.byteLength(chunk);
    this.checkRowLength(this.bytes);
    const rows = this.ready;
    this.ready = [];
    return rows;
  }

  end(): void {
    if (this.open.length > 0) throw badLine(this.line, 'ends the file in the middle of its JSON');
    this.asJson(() => this.tokenizer.end());
  }

  private checkToken({ token, value, offset }: ParsedTokenInfo): void {
    const { open } = this;
    this.checkRowLength(offset);
    if (open.length <= this.rowDepth) this.rowStart = { line: this.line, offset };

    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) {
      if (open.push(new Set()) > LIMITS.jsonDepth) {
        throw badLine(this.line, `is nested deeper than the limit of ${LIMITS.jsonDepth} levels`);
      }
    } else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) {
      open.pop();
    } else if (token === TokenType.COLON) {
      const keys = open.at(-1);
      if (keys?.has(this.lastValue))
        this.flaw = `has the key ${JSON.stringify(this.lastValue)} twice`;
      keys?.add(this.lastValue);
    } else if (token === TokenType.STRING) {
      checkFieldLength(value as string, this.line);
    }
    this.lastValue = value;
  }

  private checkRowLength(offset: number): void {
    if (offset - this.rowStart.offset > LIMITS.rowBytes)
      throw badLine(this.rowStart.line, ROW_TOO_LONG);
  }

  private addRow(value: unknown): void {
    const entries = isObject(value) ? flatten(value, '') : [];
    const names = entries.map(([name]) => name);
    const same =
      names.length === this.columns.length && names.every((name, i) => name === this.columns[i]);
    if (!same) this.columns = names;
    const flaw = isObject(value)
      ? (this.flaw ?? wrapperFlaw(value, this.rowDepth))
      : 'is not a JSON object';
    if (flaw || entries.length > 0) {
      const cells = entries.map(([, cell]) => cell);
      this.ready.push({ line: this.rowStart.line, columns: this.columns, cells, flaw });
    }
    this.flaw = undefined;
  }

  private asJson(parse: () => void): void {
    try {
      parse();
    } catch (error) {
      if (error instanceof OperatorError) throw error;
      const cause = messageOf(error).replace(/ (at (chunk )?position|in state) .*/s, '');
      throw badLine(this.line, `is not valid JSON (${cause})`);
    }
  }
}

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A nested object's keys become columns such as `_meta.createdAt`. */
function flatten(object: object, prefix: string): [string, Cell][] {
  return Object.entries(object).flatMap(([key, value]: [string, unknown]): [string, Cell][] =>
    isObject(value) ? flatten(value, `${prefix}${key}.`) : [[prefix + key, toCell(value)]],
  );
}

function toCell(value: unknown): Cell {
  if (value === null || typeof value === 'string') return value;
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
  return { reason: 'must be text or a number', written: JSON.stringify(value) };
}

function wrapperFlaw(object: object, depth: number): string | undefined {
  const entries: [string, unknown][] = depth === 0 ? Object.entries(object) : [];
  const [key, value] = (entries.length === 1 && entries[0]) || [];
  return Array.isArray(value) && isObject(value[0])
    ? `wraps its records in ${JSON.stringify(key)}; save that array alone`
    : undefined;
}
