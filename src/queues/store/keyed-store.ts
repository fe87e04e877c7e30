// Holds the entries of a PriorityMap: it turns each key into an id, applies `maxSize`, and buffers the writes of a
// large map. A Store does the rest.

import { MAX_SIZE } from '../../runtime/capacity.js';
import { canonicalKey } from '../../support/keys.js';
import { KeyTable } from '../support/key-table.js';
import type { Order } from '../support/order.js';
import { reportEvictions, type SizeLimit } from '../support/size-limit.js';
import { atomically } from './batch.js';
import { Store } from './store.js';
import { MIN_PREFETCHED_SIZE, WriteBuffer } from './prefetch.js';

/** A `KeyTable` gives out fewer ids than this. */
const RANGE = 2 * MAX_SIZE;
/** The `RANGE` ids from this one on are set aside. As keys, those integers go through the table. */
const SET_ASIDE = Number.MIN_SAFE_INTEGER;

function isOwnId(key: unknown): key is number {
  return Number.isSafeInteger(key) && (key as number) >= SET_ASIDE + RANGE;
}

/**
 * An integer key is its own id, and every other key gets one from a `KeyTable`. Both kinds want the ids from 0 up,
 * which a heap finds fastest. The kind that enters an empty map gets those, and the other kind uses the ids that are
 * set aside in their place. So a map can mix kinds, and no id ever has to change.
 */
export class KeyedStore<K, V, P> {
  readonly store: Store<V, P>;
  readonly sizeLimit: SizeLimit<[V, K]>;
  /** From this size on, a write has to consider `maxSize` or the buffer. */
  private readonly largeSize: number;
  private buffer: WriteBuffer<K, V, P> | undefined = undefined;
  /** There is none until a key needs it, nor once the map is empty. */
  private table: KeyTable<K> | undefined = undefined;
  /** During a batch, the evicted entries, each with its id if it had been stored. */
  private evicted: [value: V, key: K, id?: number][] | undefined = undefined;

  constructor(order: Order<P>, sizeLimit: SizeLimit<[V, K]>) {
    this.store = new Store(order);
    this.sizeLimit = sizeLimit;
    this.largeSize = Math.min(sizeLimit.maxSize, MIN_PREFETCHED_SIZE) | 0;
  }

  /** Returns the id of a key, or `undefined` if it has none. A key that has left may still have one. */
  find(key: K): number | undefined {
    if (typeof key === 'number') return this.findNumber(key);
    return this.table === undefined ? undefined : this.table.find(key);
  }

  has(id: number | undefined): id is number {
    return id !== undefined && this.store.has(id);
  }

  keyOf(id: number): K {
    const { table } = this;
    if (table === undefined) return id as K;
    return table.covers(id) ? table.keyOf(id) : ((id < SET_ASIDE + RANGE ? id - SET_ASIDE : id) as K);
  }

  entryOf(id: number): [K, V] {
    return [this.keyOf(id), this.store.get(id)!];
  }

  /**
   * Inserts or updates one entry, applies `maxSize`, and returns whether the entry was stored. The write may be held
   * back until `flush`.
   */
  put(key: K, value: V, priority: P, onlyIfBetter: boolean): boolean {
    if (this.store.size >= this.largeSize) return this.putInLarge(key, value, priority, onlyIfBetter);
    return this.write(this.find(key), key, value, priority, onlyIfBetter);
  }

  /** Writes at once, and ignores `maxSize`. `id` is what `find` returns for the key. */
  write(id: number | undefined, key: K, value: V, priority: P, onlyIfBetter: boolean): boolean {
    if (id === undefined) id = this.add(key);
    try {
      return this.store.put(id, value, priority, onlyIfBetter);
    } catch (error) {
      throw this.abandon(id, error);
    }
  }

  /** Applies the writes that were held back. It must come before any method but `put`. */
  flush(): void {
    if (this.buffer !== undefined) this.buffer.flush();
  }

  /**
   * Puts each entry with the priority that `resolve` gives it, or none if anything throws. Then it reports evictions.
   */
  putAll(entries: [K, V, P | undefined][], resolve: (key: K, value: V, priority: P | undefined) => P): void {
    const evicted: [V, K, number?][] = (this.evicted = []);
    try {
      atomically(this.store, entries.length, () => {
        for (const [key, value, priority] of entries) this.put(key, value, resolve(key, value, priority), false);
      });
    } catch (error) {
      // The store has its old ids back. The keys that were evicted get theirs back, and the new keys are let go.
      for (const [, key, id] of evicted.reverse()) if (id !== undefined && !isOwnId(key)) this.table?.restore(key, id);
      for (const [key] of entries) {
        const id = this.find(key);
        if (id !== undefined && !this.has(id)) this.release(id);
      }
      throw error;
    } finally {
      this.evicted = undefined;
    }
    reportEvictions(
      this.sizeLimit,
      evicted.map(([value, key]) => [value, key]),
    );
  }

  /** Returns false if the id is absent. */
  remove(id: number): boolean {
    if (!this.store.remove(id)) return false;
    this.release(id);
    return true;
  }

  /** Removes and returns an entry. Precondition: it is present. */
  take(id: number): [K, V] {
    const entry = this.entryOf(id);
    this.remove(id);
    return entry;
  }

  /** Precondition: the map is not empty. */
  pop(): [K, V] {
    const value = this.store.pop(this);
    const id = this.store.poppedId;
    const key = this.keyOf(id);
    this.release(id);
    return [key, value];
  }

  /** Precondition: this is new. */
  copyFrom(source: KeyedStore<K, V, P>): void {
    const idFor = (key: K): number => this.find(key) ?? this.add(key);
    const hasSameIds = this.store.copyFrom(source.store, (id) => idFor(source.keyOf(id)));
    if (hasSameIds) this.table = source.table?.clone(this.store);
  }

  clear(): void {
    this.store.dispose();
    this.table = this.buffer = undefined;
  }

  private findNumber(key: K & number): number | undefined {
    const { table } = this;
    if (!isOwnId(key)) return table?.find(key);
    return table?.base === 0 && key >= 0 && key < RANGE ? SET_ASIDE + key : key;
  }

  /** Gives an absent id to a key that has none. */
  private add(key: K): number {
    return (this.table ?? this.addTable()).add(key);
  }

  private addTable(): KeyTable<K> {
    return (this.table = new KeyTable(this.store, this.store.size === 0 ? 0 : SET_ASIDE));
  }

  /** Follows whenever an id has left the store, or has failed to enter it. */
  private release(id: number): void {
    const { size } = this.store;
    if (size === 0) this.table = undefined;
    else if (this.table !== undefined) this.table.release(id, size);
  }

  /** Lets go of a key whose write has failed, unless it was present. Returns the error. */
  private abandon(id: number, error: unknown): unknown {
    if (!this.has(id)) this.release(id);
    return error;
  }

  /** Does `put` for a map that is full, or large enough to buffer its writes. */
  private putInLarge(key: K, value: V, priority: P, onlyIfBetter: boolean): boolean {
    const { maxSize } = this.sizeLimit;
    // The buffer is for the keys of the table. It holds back no write whose result, eviction or batch is awaited.
    const isAwaited = onlyIfBetter || maxSize !== Infinity || this.evicted !== undefined;
    if (isAwaited || typeof key === 'number' || this.table === undefined) this.flush();
    else if ((this.buffer ??= new WriteBuffer(this)).tryAdd(key, value, priority)) return true;
    const id = this.find(key);
    if (this.store.size < maxSize || this.has(id)) return this.write(id, key, value, priority, onlyIfBetter);
    if (this.store.beatsLast(priority)) return this.insertAndEvict(id, key, value, priority);
    if (this.sizeLimit.onEvict !== undefined) this.report(value, canonicalKey(key));
    return false;
  }

  private insertAndEvict(id: number | undefined, key: K, value: V, priority: P): true {
    const last = this.store.reversed().peek();
    this.write(id, key, value, priority, false);
    const [lastKey, lastValue] = this.take(last);
    this.report(lastValue, lastKey, last);
    return true;
  }

  private report(value: V, key: K, id?: number): void {
    const { onEvict } = this.sizeLimit;
    if (this.evicted) this.evicted.push([value, key, id]);
    else onEvict?.(value, key);
  }
}
