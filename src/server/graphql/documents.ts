import { getOperationAST, type DocumentNode } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Variables } from '../../api/graphql/cost.js';
import type { Submitted } from './executor.js';

const isRecord = (value: unknown): value is Variables =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The documents that Apollo Server has parsed, each under Apollo's key and under its own text. */
export class Documents {
  // A syntax tree takes about a hundred times the memory of its text. What is worked out about a
  // document is kept in weak maps, so this bounds that too.
  readonly cache = new LRUCache<string, DocumentNode>({
    max: 1000,
    maxSize: 250_000,
    sizeCalculation: ({ loc }) => loc?.end || 1,
  });

  /**
   * What a well-formed POST asks for, if its document has been seen before. Anything else is left to
   * Apollo Server, whose pipeline takes a quarter of a look-up's processor time.
   */
  repeatedIn(body: unknown): Submitted | undefined {
    if (!isRecord(body) || typeof body.query !== 'string') return undefined;
    const source = body.query;
    const document = this.cache.get(source);
    if (document?.loc?.source.body !== source) return undefined;

    const [variables, extensions] = [body.variables ?? {}, body.extensions ?? {}];
    const name = body.operationName ?? '';
    if (!isRecord(variables) || !isRecord(extensions) || typeof name !== 'string') return undefined;
    if (extensions.persistedQuery) return undefined;
    const operationName = name || undefined;
    const operation = getOperationAST(document, operationName) ?? undefined;
    return { source, document, operation, operationName, variables };
  }
}
