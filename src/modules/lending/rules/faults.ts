import { Refusal } from '../../../platform/errors.js';
import type { Item } from './items.js';

/** Gathers a basket's refusals, one for each item. Outside a basket, the first is thrown at once. */
export class Faults {
  private readonly ofVisit: Refusal[] = [];
  private readonly ofItems: (Refusal | undefined)[] = [];

  constructor(
    private readonly items: Item[],
    private readonly isBasket: boolean,
  ) {}

  /** With no `place`, it is about the whole visit. */
  add(refusal: Refusal | undefined, place?: number): void {
    if (!refusal) return;
    if (!this.isBasket) throw refusal;
    if (place === undefined) return void this.ofVisit.push(refusal);
    const field = `items.${place}.${this.items[place]?.barcode == null ? 'videoId' : 'barcode'}`;
    this.ofItems[place] ??= Refusal.of(refusal.code, refusal.message, field);
  }

  /** A list of what `step` returns, which is empty if it refuses. */
  attempt<T>(place: number, step: () => T): T[] {
    try {
      return [step()];
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.add(error, place);
      return [];
    }
  }

  throwIfAny(): void {
    const [first, ...others] = [...this.ofVisit, ...this.ofItems].filter(
      (refusal) => refusal !== undefined,
    );
    if (first) throw Refusal.all(first, ...others);
  }
}
