import { canonicalKey } from '../../common/keys.js';
import { KeyIndex } from './key-index.js';
import { RankedItems } from './ranked-items.js';

/**
 * How many times the size the index may get, with its marks. A map that is being emptied can wait longer, and then
 * has the fewer keys to enter anew.
 */
const GROWING_RATIO = 3;
const SHRINKING_RATIO = 8;

/** The entries of a PriorityMap: ranked keys, each with a value and found by an index. Arguments are not checked. */
export class KeyedItems<K, V, P> extends RankedItems<K, P> {
  readonly index: KeyIndex<K> = new KeyIndex(this as RankedItems<K, unknown>);
  /** By slot. A vacant one holds 0, which keeps an array of numbers unboxed. */
  values: (V | 0)[] = [];

  entryAt(slot: number): [K, V] {
    return [this.items.at(slot), this.values[slot] as V];
  }

  /** Precondition: the key is absent. */
  insert(key: K, value: V, priority: P): void {
    const slot = this.items.next;
    this.index.tidy(GROWING_RATIO);
    this.enter(key, slot);
    try {
      this.add(canonicalKey(key), priority);
    } catch (error) {
      this.index.forget(key, slot);
      throw error;
    }
    this.values[slot] = value;
    if (this.undo !== undefined) this.undo.push(this.forget.bind(this, key, slot));
  }

  private enter(key: K, slot: number): void {
    try {
      this.index.set(key, slot);
    } catch (cause) {
      if (this.index.sweep()) return this.enter(key, slot);
      const message = `keyheap: this engine's Map is full at ${this.ranking.size} keys. Use several maps, or an IndexedHeap.`;
      throw new RangeError(message, { cause });
    }
  }

  /** Returns false, and keeps the old value and priority, if `onlyIfBetter` is not met. */
  update(slot: number, value: V, priority: P, onlyIfBetter: boolean): boolean {
    if (this.undo !== undefined) this.undo.push(this.ranking.save(slot), this.saveValue(slot));
    if (!this.move(slot, priority, onlyIfBetter) && onlyIfBetter) return false;
    this.values[slot] = value;
    return true;
  }

  /** Precondition: there is an entry. */
  pop(): [K, V] {
    const slot = this.ranking.pop();
    return this.retire(this.release(slot), slot);
  }

  /** Compares nothing. */
  remove(slot: number): [K, V] {
    const key = this.take(slot);
    if (this.undo !== undefined) this.undo.push(this.saveValue(slot), this.index.set.bind(this.index, key, slot));
    return this.retire(key, slot);
  }

  private retire(key: K, slot: number): [K, V] {
    const entry: [K, V] = [key, this.values[slot] as V];
    this.forget(key, slot);
    this.index.tidy(SHRINKING_RATIO);
    return entry;
  }

  private forget(key: K, slot: number): void {
    this.index.forget(key, slot);
    this.values[slot] = 0;
  }

  private saveValue(slot: number): () => void {
    const value = this.values[slot];
    return () => void (this.values[slot] = value);
  }

  /** Precondition: this one is new. */
  copyEntriesFrom(source: KeyedItems<K, V, P>): void {
    this.values = this.copyFrom(source)?.map((slot) => source.values[slot]) ?? source.values.slice();
    this.index.rebuild();
  }

  override clear(): void {
    super.clear();
    this.index.rebuild();
    this.values = [];
  }
}
