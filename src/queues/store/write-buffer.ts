// Holds the `set` calls of a large PriorityMap back, and carries them out in batches.

import type { KeyIndex } from '../keys/key-index.js';
import { LEAST_PREFETCHED_SIZE, type WasmHeap } from '../wasm/wasm-heap.js';
import type { Store } from './store.js';

/** How many writes are carried out at a time. */
const BUFFER_SIZE = 256;
/** After a read, this many writes are not held back, so a program that reads often never uses the buffer. */
const DIRECT_WRITES = 32;
/** Up to this size, no engine's Map is full. */
const SAFE_MAP_SIZE = 2 ** 22;

/**
 * A write to a large map waits for several cache misses in turn: for the key, its place in the index, its value and its
 * cell in the kernel. A batch first reads each of these for all of its keys, in short loops in which the processor can
 * overlap the misses. The writes themselves then find everything in the cache.
 */
export class WriteBuffer<K, V> {
  private readonly store: Store<K, V, number>;
  private readonly heap: WasmHeap<K, V>;
  private readonly index: KeyIndex<K>;
  /** The map's own write, for a key that was absent when the batch began. */
  private readonly put: (key: K, value: V, priority: number) => void;
  /** An unused place holds 0, which keeps nothing alive, and leaves an array of numbers unboxed. */
  private readonly keys: (K | 0)[] = [];
  private readonly values: (V | 0)[] = [];
  private readonly priorities: number[] = [];
  /** The slot of each key, or -1 if it is absent. */
  private readonly slots: number[] = [];
  /** How many writes are held. */
  private count = 0;
  private directWritesLeft = DIRECT_WRITES;

  /** Precondition: the entries of `store` are in Wasm. */
  constructor(store: Store<K, V, number>, index: KeyIndex<K>, put: (key: K, value: V, priority: number) => void) {
    this.store = store;
    this.heap = store.heap as WasmHeap<K, V>;
    this.index = index;
    this.put = put;
  }

  /** Returns false if the caller has to carry out the write itself. No earlier write is still held then. */
  hold(key: K, value: V, priority: number): boolean {
    if (this.count === BUFFER_SIZE) this.carryOut();
    const { count } = this;
    if (count === 0 && !this.mayStart()) return false;
    this.keys[count] = key;
    this.values[count] = value;
    this.priorities[count] = priority;
    this.count = count + 1;
    return true;
  }

  /** Carries out what is held. It must come before any other use of the map. */
  flush(): void {
    if (this.count > 0) this.carryOut();
    this.directWritesLeft = DIRECT_WRITES;
  }

  /** A batch starts only where there is room for all of it, so that no write can fail after its call has returned. */
  private mayStart(): boolean {
    const { size } = this.heap;
    if (size < LEAST_PREFETCHED_SIZE) return false;
    if (this.directWritesLeft === 0) return size + BUFFER_SIZE <= Math.min(this.heap.capacity, SAFE_MAP_SIZE);
    this.directWritesLeft--;
    return false;
  }

  /** If the heap has been copied out of Wasm memory and cannot come back, this throws first, and the writes stay held. */
  private carryOut(): void {
    const { count, keys, values, priorities, slots, index, store } = this;
    for (let at = 0; at < count; at++) index.touch(keys[at] as K);
    for (let at = 0; at < count; at++) slots[at] = (index.find(keys[at] as K) as number | undefined) ?? -1;
    this.heap.warm(slots, count);
    for (let at = 0; at < count; at++) {
      if (slots[at] < 0) this.put(keys[at] as K, values[at] as V, priorities[at]);
      else store.update(slots[at], values[at] as V, priorities[at], false);
      keys[at] = values[at] = 0;
    }
    this.count = 0;
  }
}
