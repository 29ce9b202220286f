import { LRUCache } from 'lru-cache';
import type { Statement } from './statement.js';

/** For statements that come in too many variants to build at start, or to keep them all. */
export class StatementCache {
  private readonly built = new LRUCache<string, Statement<never>>({ max: 500 });

  get<Built extends Statement<never>>(variant: unknown[], build: () => Built): Built {
    const key = JSON.stringify(variant);
    let found = this.built.get(key);
    if (!found) this.built.set(key, (found = build()));
    return found as Built;
  }
}
