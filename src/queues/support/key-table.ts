// Gives ids to keys of any kind, through a Map.

import { isSameKey } from '../../support/keys.js';

/** The Map is renewed once it has more than this many keys for each entry of the heap, and `SPARE_KEYS` more. */
const KEYS_PER_ENTRY = 6;
const SPARE_KEYS = 16;
/** How many keys of the old Map one call goes over. That ends a renewal well before there are 7 for each entry. */
const RENEWAL_STEPS = 256;
/** A longer string is forgotten as soon as it leaves. */
const MAX_KEPT_LENGTH = 1024;
/** One in this many objects that leave moves to the WeakMap, if the Map has at least `MIN_SAMPLED_SIZE` keys. */
const SAMPLING = 16;
const MIN_SAMPLED_SIZE = 256;
/** With each object that moves to the WeakMap, this many indexes are checked for one to move back. */
const RETURN_CHECKS = 4;

/** Stands at an index that has no key. Any other value could be a key. */
const NO_KEY = /* @__PURE__ */ Symbol();

/** The ids that are present in a heap. Only the heap knows those, so a table has no list of free ones. */
export interface IdSet {
  readonly size: number;
  has(id: number): boolean;
  /** Returns the first id from `id` on that is absent. */
  nextAbsent(id: number): number;
}

/** For a heap of this size, a table gives out indexes below the result. That leaves about one in sixteen to spare. */
export function indexLimitFor(size: number): number {
  return size + (size >> 4) + SPARE_KEYS;
}

function isObject(key: unknown): key is object {
  return typeof key === 'object' ? key !== null : typeof key === 'function';
}

/** Whether a key may hold on to much memory, and so must not be kept after it has left. */
function isHeavy(key: unknown): boolean {
  return typeof key === 'string' ? key.length > MAX_KEPT_LENGTH : isObject(key);
}

/**
 * A key keeps its id after it leaves the heap, until a new key needs the id or the heap has shrunk a lot. So leaving
 * writes nothing to the Map, and coming back is one lookup.
 *
 * That also avoids a trap in V8. Each time that a key is deleted from a Map and set again, it leaves a dead entry which
 * its later lookups have to pass, until the next rehash. A key that kept coming back to a large Map would thus take
 * linear time. An object has to be deleted, so a random sample of those that leave use a WeakMap for a while, and one
 * that keeps coming back is soon among them. Using the WeakMap for all objects would be too slow. A long string
 * has to be deleted too, but cannot be held weakly, so it does fall into the trap.
 */
export class KeyTable<K> {
  /** The lowest id. An "index" is an id less this. */
  readonly base: number;
  private readonly present: IdSet;
  private ids = new Map<K, number>();
  /** While the Map is being renewed, this is the former one, and `unvisited` has the ids that are still to be moved. */
  private oldIds: Map<K, number> | undefined = undefined;
  private unvisited: Iterable<number> | undefined = undefined;
  /** The id that each sampled object had last. */
  private weakIds: WeakMap<object, number> | undefined = undefined;
  /** The key at each index, or `NO_KEY`. */
  private readonly keys: (K | typeof NO_KEY)[] = [];
  /** Where `reclaimIndex` goes on. */
  private hand = 0;
  /** The index of the heavy key that left last, which spares the next new key a search. */
  private vacated = 0;
  /** The index that `sample` checked last. */
  private checked = 0;
  /** Whether any key is heavy. If none is, a key that leaves need not be looked at, which saves a cache miss. */
  private hasHeavyKeys = false;

  constructor(present: IdSet, base: number) {
    this.present = present;
    this.base = base;
  }

  /** Returns the id of a key, or `undefined` if it has none. The heap says whether that id is present. */
  find(key: K): number | undefined {
    const id = this.ids.get(key);
    return id !== undefined || (this.weakIds === undefined && this.oldIds === undefined) ? id : this.findElsewhere(key);
  }

  /** Whether `id` lies in the range that this table has given out. */
  covers(id: number): boolean {
    return id >= this.base && id - this.base < this.keys.length;
  }

  keyOf(id: number): K {
    return this.keys[id - this.base] as K;
  }

  /** Gives an absent id to a key that has none, and returns it. It throws if the engine's Map is full. */
  add(key: K): number {
    if (this.hasHeavyKeys === true && this.keys[this.vacated] === NO_KEY) return this.assign(key, this.vacated);
    const { length } = this.keys;
    return this.assign(key, length < indexLimitFor(this.present.size) ? length : this.reclaimIndex());
  }

  /** Gives a key back an id that it had before. */
  restore(key: K, id: number): void {
    const laterId = this.find(key);
    if (laterId !== undefined) this.forget(laterId - this.base);
    this.forget(id - this.base);
    this.assign(key, id - this.base);
  }

  /**
   * Lets go of what may not be kept, now that `id` has left a heap of this size. It need not be an id of this table.
   */
  release(id: number, size: number): void {
    if (this.hasHeavyKeys === true) this.forgetIfHeavy(id);
    if (this.oldIds !== undefined || this.ids.size > KEYS_PER_ENTRY * size + SPARE_KEYS) this.renew(RENEWAL_STEPS);
  }

  /** Returns a table of the keys whose ids are in `present`. */
  clone(present: IdSet): KeyTable<K> {
    const clone = new KeyTable<K>(present, this.base);
    this.keys.forEach((key, index) => {
      if (present.has(this.base + index)) clone.assign(key as K, index);
      else clone.keys.push(NO_KEY);
    });
    return clone;
  }

  /** Looks in the two places whose ids may be out of date. */
  private findElsewhere(key: K): number | undefined {
    const id = this.weakIds?.get(key as object) ?? this.oldIds?.get(key);
    return id !== undefined && isSameKey(this.keyOf(id), key) ? id : undefined;
  }

  /**
   * Returns the index of an absent id, and takes it away from the key that had it. The search goes round like the hand
   * of a clock. Thanks to the spare indexes it takes constant time, amortized, and seldom meets a key that has just
   * left.
   */
  private reclaimIndex(): number {
    const { present, base } = this;
    if (this.oldIds !== undefined) this.renew(RENEWAL_STEPS);
    let index = present.nextAbsent(base + this.hand) - base;
    if (index >= indexLimitFor(present.size)) index = present.nextAbsent(base) - base;
    this.forget((index |= 0));
    this.hand = index + 1;
    return index;
  }

  /** Gives an index that has no key to a key that has no index, and returns the id. */
  private assign(key: K, index: number): number {
    const id = this.base + index;
    if (isHeavy(key)) this.hasHeavyKeys = true;
    try {
      if (this.weakIds?.has(key as object)) this.weakIds.set(key as object, id);
      else this.ids.set(key, id);
    } catch (cause) {
      this.setInFullMap(key, id, cause);
    }
    this.keys[index] = key;
    return id;
  }

  private forget(index: number): void {
    const key = this.keys[index];
    if (key === NO_KEY) return;
    this.ids.delete(key as K);
    if (this.oldIds !== undefined) this.oldIds.delete(key as K);
    this.keys[index] = NO_KEY;
  }

  private forgetIfHeavy(id: number): void {
    const key = this.covers(id) ? this.keyOf(id) : NO_KEY;
    if (!isHeavy(key)) return;
    this.forget((this.vacated = (id - this.base) | 0));
    // The sample is random, because a key that comes back at regular intervals could always miss a regular one.
    if (this.ids.size >= MIN_SAMPLED_SIZE && Math.random() * SAMPLING < 1 && isObject(key)) this.sample(key, id);
  }

  /** Moves an object that has left to the WeakMap. Others move back, since a WeakMap of millions is very slow. */
  private sample(key: object, id: number): void {
    const weakIds = (this.weakIds ??= new WeakMap());
    for (let checks = 0; checks < RETURN_CHECKS; checks++) {
      this.checked = (this.checked + 1) % this.keys.length;
      const other = this.keys[this.checked] as K & object;
      if (!weakIds.has(other)) continue;
      try {
        this.ids.set(other, this.base + this.checked);
        weakIds.delete(other);
      } catch {
        // The Map is full, so the object stays where it is.
      }
    }
    weakIds.set(key, id);
  }

  /**
   * Starts or continues to replace the Map with one of the keys that are present. That costs less than deleting the
   * others, and doing it in steps keeps each call short.
   */
  private renew(steps: number): void {
    if (this.oldIds === undefined) {
      this.unvisited = (this.oldIds = this.ids).values();
      this.ids = new Map();
    }
    for (const id of this.unvisited!) {
      if (this.present.has(id)) this.ids.set(this.keyOf(id), id);
      else this.keys[id - this.base] = NO_KEY;
      // Leaving the loop does not close the iterator of a Map.
      if (--steps === 0) return;
    }
    this.oldIds = this.unvisited = undefined;
  }

  /** Makes room for a key by forgetting those that have left, or throws. */
  private setInFullMap(key: K, id: number, cause: unknown): void {
    try {
      if (this.ids.size > this.present.size) this.renew(Infinity);
      this.ids.set(key, id);
    } catch {
      const message = `keyheap: this engine's Map is full at ${this.ids.size} keys. Use several maps, or an IndexedHeap.`;
      throw new RangeError(message, { cause });
    }
  }
}
