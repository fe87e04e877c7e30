import { canonicalKey } from '../common/keys.js';
import { LIFO, MAX_ORDER } from '../common/options.js';
import { KeyIndex } from './key-index.js';
import type { Policy } from './policy.js';
import type { Ranking } from './ranking.js';
import { Slots } from './slots.js';

/** The entries of a PriorityMap: keys mapped to slots, and the slots ranked. Arguments are not checked. */
export class KeyedHeap<K, V, P> {
  readonly ranking: Ranking<P>;
  readonly index = new KeyIndex<K>();
  readonly keys = new Slots<K>();
  /** By slot. A vacant one holds 0, which keeps an array of numbers unboxed. */
  values: (V | 0)[] = [];
  readonly #policy: Policy<K, V, P>;
  /** The same slots in reverse order, from the first use of the far end on. Only a cache: a failure drops it. */
  #mirror: Ranking<P> | undefined = undefined;
  /** Within `atomically`: how to undo each step so far. */
  #undo: (() => void)[] | undefined = undefined;

  constructor(policy: Policy<K, V, P>) {
    this.#policy = policy;
    this.ranking = policy.createRanking(policy.flags);
  }

  entryAt(slot: number): [K, V] {
    return [this.keys.at(slot), this.values[slot] as V];
  }

  /** Negative if `priority` leaves before `other`, and 0 if they tie. */
  lead(priority: P, other: P): number {
    return (this.#policy.flags & MAX_ORDER ? -1 : 1) * this.ranking.compare(priority, other);
  }

  insert(key: K, value: V, priority: P, method: string): void {
    const slot = this.keys.next;
    try {
      this.index.add(key, slot);
    } catch (cause) {
      throw new RangeError(
        `${method}: this engine's Map is full at ${this.ranking.size} keys. Use several maps, or an IndexedHeap.`,
        { cause },
      );
    }
    const restore = this.#undo && this.ranking.save(slot);
    try {
      this.#rank(slot, priority, method);
    } catch (error) {
      this.index.remove(key, slot);
      throw error;
    }
    this.keys.add(canonicalKey(key));
    this.values[slot] = value;
    if (restore) this.#undo!.push(restore, this.#forget.bind(this, slot));
  }

  /** Returns false, and keeps the old value and priority, if `onlyIfBetter` is not met. */
  update(slot: number, value: V, priority: P, onlyIfBetter: boolean, method: string): boolean {
    if (this.#undo !== undefined) this.#undo.push(this.ranking.save(slot), this.#saveValue(slot));
    if (onlyIfBetter && !this.#improves(slot, priority, method)) return false;
    this.#rank(slot, priority, method);
    this.values[slot] = value;
    return true;
  }

  /** An object is no better than itself, but it may have been changed in place, so it is ranked anew. */
  #improves(slot: number, priority: P, method: string): boolean {
    const present = this.ranking.priorityOf(slot);
    if (typeof priority !== 'object' || priority !== present) return this.lead(priority, present) < 0;
    this.#rank(slot, priority, method);
    return false;
  }

  #rank(slot: number, priority: P, method: string): void {
    const mirror = this.#mirror;
    if (mirror === undefined) return void this.ranking.put(slot, priority, method);
    this.#mirror = undefined;
    mirror.put(slot, priority, method);
    this.ranking.put(slot, priority, method);
    this.#mirror = mirror;
  }

  /** Precondition: there is an entry. */
  pop(): [K, V] {
    return this.#forget(this.ranking.pop());
  }

  /** Never throws. */
  remove(slot: number): [K, V] {
    if (this.#undo !== undefined) this.#undo.push(this.ranking.save(slot), this.#saveValue(slot), this.#saveKey(slot));
    this.ranking.remove(slot);
    return this.#forget(slot);
  }

  #forget(slot: number): [K, V] {
    const entry: [K, V] = [this.keys.take(slot), this.values[slot] as V];
    this.#mirror?.remove(slot);
    this.index.remove(entry[0], slot);
    this.values[slot] = 0;
    return entry;
  }

  #saveValue(slot: number): () => void {
    const value = this.values[slot];
    return () => void (this.values[slot] = value);
  }

  #saveKey(slot: number): () => void {
    const key = this.keys.at(slot);
    return () => void this.index.add(key, this.keys.add(key));
  }

  /** The slot that would leave last. Precondition: there is an entry. */
  last(method: string): number {
    if (!this.#mirror) {
      const { flags } = this.#policy;
      const mirror = this.#policy.createRanking(flags ^ (MAX_ORDER | LIFO));
      const ids = this.ranking.inOrderOfTies();
      for (const slot of flags & LIFO ? ids.reverse() : ids) mirror.put(slot, this.ranking.priorityOf(slot), method);
      this.#mirror = mirror;
    }
    return this.#mirror.peek();
  }

  /** Runs `work`, which makes up to `count` writes, and undoes them all if it throws. */
  atomically(count: number, method: string, work: () => void): void {
    const { ranking } = this;
    const { epoch, size } = ranking;
    // Stamps that were saved would mean nothing after a renewal.
    ranking.reserveStamps(count);
    const undo = (this.#undo = size > 0 ? ([] as (() => void)[]) : undefined);
    try {
      work();
    } catch (error) {
      if (!undo) {
        this.clear();
      } else if (undo.length > 0) {
        this.#mirror = undefined;
        for (const step of undo.reverse()) step();
        ranking.rollBack(method);
      }
      ranking.epoch = epoch;
      throw error;
    } finally {
      this.#undo = undefined;
    }
  }

  copyFrom(source: KeyedHeap<K, V, P>): void {
    this.ranking.copyFrom(source.ranking);
    this.index.copyFrom(source.index);
    this.keys.copyFrom(source.keys);
    this.values = source.values.slice();
  }

  clear(): void {
    this.ranking.dispose();
    this.#mirror?.dispose();
    this.#mirror = undefined;
    this.index.copyFrom();
    this.keys.clear();
    this.values = [];
  }
}
