// Hides the cache misses of a large queue, by reading the memory of many entries in short loops in which the processor
// can overlap the misses. Pops look ahead at the sorted front, and the writes of a map wait until there are many.

import { indexLimitFor } from '../support/key-table.js';
import type { KeyedStore } from './keyed-store.js';
import type { Store } from './store.js';

/** A smaller queue fits in the processor's cache, and gains nothing. */
export const MIN_PREFETCHED_SIZE = 16384;
/** Up to this size, no engine's Map is full. */
const MAX_BUFFERED_SIZE = 2 ** 22;
/** How many writes are applied at a time. */
const BUFFER_SIZE = 256;
/** After a read, this many writes bypass the buffer, so a program that reads often never uses it. */
const DIRECT_WRITES = 32;

/** Only the number -1 has this id, and no number is buffered. */
const NO_ID = -1;

/** The ids that are being prefetched. The last element is a sink, since V8 drops a read whose result is not stored. */
const ids = /* @__PURE__ */ new Float64Array(BUFFER_SIZE + 1);

/** Brings an object or a string into the cache, since the `typeof` test has to load its header. */
function touch(value: unknown): void {
  ids[BUFFER_SIZE] = +(typeof value === 'string');
}

/** Brings the values and keys of the next few entries to leave into the cache, and returns how many those are. */
export function prefetchPops<V, P>({ wasm, values }: Store<V, P>, keys?: { keyOf(id: number): unknown }): number {
  if (wasm === undefined || wasm.isHashed) return BUFFER_SIZE;
  const count = wasm.frontSize;
  wasm.top(count, ids);
  if (values) for (let at = 0; at < count; at++) touch(values.array[ids[at] | 0]);
  if (keys) for (let at = 0; at < count; at++) touch(keys.keyOf(ids[at] | 0));
  return count;
}

/**
 * Holds back the `set` calls of a map. A write waits for several misses in turn: for the key, its place in the Map, and
 * its state in the kernel. A batch first reads each of these for all of its keys, and the writes then find them cached.
 */
export class WriteBuffer<K, V, P> {
  private readonly target: KeyedStore<K, V, P>;
  /** In `keys` and `values`, an unused element holds 0, which keeps nothing alive and leaves numbers unboxed. */
  private readonly keys: (K | 0)[] = [];
  private readonly values: (V | 0)[] = [];
  private readonly priorities: P[] = [];
  /** How many writes are buffered. */
  private count = 0;
  /** How many writes have come since the last read, up to `DIRECT_WRITES`. */
  private writes = 0;

  constructor(target: KeyedStore<K, V, P>) {
    this.target = target;
  }

  /** Buffers a write and returns true, or returns false. The buffer is then empty, and the caller applies the write. */
  tryAdd(key: K, value: V, priority: P): boolean {
    if (this.count === BUFFER_SIZE) this.applyWrites();
    const { count } = this;
    if (count === 0 && !this.mayStart()) return false;
    this.keys[count] = key;
    this.values[count] = value;
    this.priorities[count] = priority;
    this.count = count + 1;
    return true;
  }

  /** Applies the buffered writes. It must come before any other use of the map. */
  flush(): void {
    if (this.count > 0) this.applyWrites();
    this.writes = 0;
  }

  /**
   * A batch starts only where none of its writes can fail after its `set` has returned, or is awaited by an iterator.
   */
  private mayStart(): boolean {
    if (this.writes < DIRECT_WRITES) {
      this.writes++;
      return false;
    }
    const { wasm, size, iteratorToken } = this.target.store;
    if (wasm === undefined || iteratorToken !== undefined || size > MAX_BUFFERED_SIZE) return false;
    try {
      wasm.reserve(indexLimitFor(size + BUFFER_SIZE));
      return true;
    } catch {
      // Memory is short, so each write has to be able to throw.
      this.writes = 0;
      return false;
    }
  }

  /**
   * Applies and empties the buffer. If the heap is parked outside Wasm memory and cannot be brought back, this throws
   * before the first write, and all stay buffered.
   */
  private applyWrites(): void {
    const { count, keys, values, priorities, target } = this;
    for (let at = 0; at < count; at++) touch(keys[at]);
    for (let at = 0; at < count; at++) ids[at] = target.find(keys[at] as K) ?? NO_ID;
    target.store.wasm!.prefetch(ids, count);
    // A new key may take the id of one that has left, so from the first new key on, each is looked up again.
    for (let at = 0, hasNewKeys = false; at < count; at++) {
      const key = keys[at] as K;
      hasNewKeys ||= ids[at] === NO_ID;
      target.write(hasNewKeys ? target.find(key) : ids[at], key, values[at] as V, priorities[at], false);
      keys[at] = values[at] = 0;
    }
    this.count = 0;
  }
}
