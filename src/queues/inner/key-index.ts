import type { RankedItems } from './ranked-items.js';

const LONGEST_LINGERING_STRING = 1024;
/** So many marks are never worth a sweep. */
const SLACK = 64;
/** One in so many of the objects that leave a map of at least that size goes on in the WeakMap. */
const SAMPLING = 16;
const LEAST_SAMPLED_SIZE = 256;

function isObject(key: unknown): key is object {
  return typeof key === 'object' ? key !== null : typeof key === 'function';
}

/**
 * Slots by key. In V8, a key that is deleted from a Map and set again leaves a trail that each lookup of it has to pass
 * until the next rehash, so recurring keys in a large map would take linear time. A removed key therefore stays as a
 * mark, known by its slot no longer holding it, and marks are swept in batches.
 *
 * Objects and long strings must not be kept alive, and are deleted. A sample of the objects is marked in a WeakMap,
 * where one that keeps coming back soon ends up. That would be too slow for all of them.
 */
export class KeyIndex<K> {
  private readonly keys: RankedItems<K, unknown>;
  private slots = new Map<K, number>();
  private weakSlots: WeakMap<object, number> | undefined = undefined;
  /** The objects deleted since the last sweep, of which the WeakMap has its sample. */
  private deleted = 0;

  constructor(keys: RankedItems<K, unknown>) {
    this.keys = keys;
  }

  find(key: K): number | undefined {
    const slot = this.slots.get(key) ?? this.weakSlots?.get(key as object);
    if (slot === undefined) return undefined;
    const held = this.keys.items.at(slot);
    if (typeof key !== 'number' && key !== undefined) return held === key ? slot : undefined;
    // A vacant slot holds a number too, or nothing.
    return (held === key || (key !== key && held !== held)) && this.keys.ranking.has(slot) ? slot : undefined;
  }

  /** Throws, with no effect, past the engine's limit. */
  set(key: K, slot: number): void {
    if (this.weakSlots?.has(key as object)) this.weakSlots.set(key as object, slot);
    else this.slots.set(key, slot);
  }

  /** Takes note that `key` has left its slot. */
  forget(key: K, slot: number): void {
    if (typeof key === 'string') {
      if (key.length > LONGEST_LINGERING_STRING) this.slots.delete(key);
    } else if (isObject(key) && this.slots.delete(key) && this.slots.size >= LEAST_SAMPLED_SIZE) {
      if (++this.deleted % SAMPLING === 0) (this.weakSlots ??= new WeakMap()).set(key, slot);
    }
  }

  /** Sweeps if the index is over `ratio` times as large as the map. */
  tidy(ratio: number): void {
    if (this.slots.size + (this.deleted >> 2) > ratio * this.keys.ranking.size + SLACK) this.rebuild();
  }

  /** Returns false if there was no mark to drop. */
  sweep(): boolean {
    if (this.slots.size <= this.keys.ranking.size) return false;
    this.rebuild();
    return true;
  }

  rebuild(): void {
    const keys = this.keys;
    const slots = new Map<K, number>();
    for (const slot of keys.filter((slot) => keys.ranking.has(slot))) slots.set(keys.items.at(slot), slot);
    this.slots = slots;
    this.weakSlots = undefined;
    this.deleted = 0;
  }
}
