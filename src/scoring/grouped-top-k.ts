// Defines GroupedTopK, which keeps the best k items of each group of a stream.

import { checkFunction, checkNumber, wrongValue } from '../support/checks.js';
import { INSPECT, describe, type InspectArguments } from '../support/inspect.js';
import { decode, encode } from '../support/json-values.js';
import { checkStorableKey, damaged, readDocument, writeDocument } from '../support/json.js';
import { checkArrayLike, toNumberArray } from '../support/numbers.js';
import { NO_GROUP } from './group-ids.js';
import { Groups } from './groups.js';
import { readSettings, signOf, skipOrThrow, type ScoringOptions, type Settings } from './options.js';
import {
  STORED_SETTINGS,
  checkMergeable,
  inCallback,
  storedSettingsOf,
  thresholdFrom,
  wrongOther,
  type StoredSettings,
} from './streams.js';

const TYPE = 'GroupedTopK';

/**
 * Keeps the `k` items with the best scores in each group, as a {@link TopK} for each group would. Groups are compared
 * as the keys of a `Map`, and whole numbers from 0 up are the fastest. A group's memory grows with the items that it
 * keeps, so a large `k` costs nothing in advance, and there is no memory to free.
 *
 * A score that is not a number throws a `TypeError`. A score of NaN throws a `RangeError`, unless `nan` is `'skip'`. A
 * call that throws changes nothing.
 *
 * @example
 * ```ts
 * import { GroupedTopK } from 'keyheap';
 *
 * const best = new GroupedTopK<string, string>(1).add('fruit', 'fig', 3).add('nut', 'pecan', 4).add('fruit', 'plum', 5);
 * [...best]; // => [['fruit', [['plum', 5]]], ['nut', [['pecan', 4]]]]
 * ```
 */
export class GroupedTopK<G = number, T = number> {
  readonly #settings: Settings;
  readonly #sign: number;
  #groups: Groups<G, T>;
  /** While `addMany` runs, this is the number of groups before it. It is -1 at other times. */
  #sizeBeforeBatch = -1;

  /**
   * Creates a `GroupedTopK` without any group.
   * @throws RangeError if `k` is a number other than Infinity or a whole number from 0 up.
   */
  constructor(k: number, options?: ScoringOptions) {
    this.#settings = readSettings(TYPE, k, options);
    this.#sign = signOf(this.#settings);
    this.#groups = new Groups(k);
  }

  /**
   * Creates a `GroupedTopK` from the output of {@link GroupedTopK.toJSON}. Pass the parsed value, and not JSON text.
   * @throws TypeError if the JSON is damaged.
   * @throws RangeError if the JSON is from a newer version of the format.
   */
  static fromJSON<G = number, T = number>(json: unknown): GroupedTopK<G, T> {
    const [{ k, order, nan, groups }, rows] = readDocument<StoredSettings & { groups: unknown[] }>(TYPE, json, 3, {
      ...STORED_SETTINGS,
      groups: Array.isArray,
    });
    const top = new GroupedTopK<G, T>(k ?? Infinity, { order, nan });
    const keys = Array.from(groups, (stored, index) => {
      const refuse = (): never => {
        throw damaged(TYPE, `group ${index} is damaged or repeated`);
      };
      const group = decode(stored, refuse) as G;
      return top.#groups.idOf(group) === index + 1 ? group : refuse();
    });
    rows.forEach(([index, item, score], row) => {
      if (typeof index !== 'number' || !(index in keys)) throw damaged(TYPE, `entry ${row} has no group`);
      if (top.#groups.winners.sizeOf(index + 1) === k) throw damaged(TYPE, `group ${index} has more entries than k`);
      checkNumber(`${TYPE}.fromJSON`, 'a score', score);
      top.add(keys[index], item as T, score);
    });
    return top;
  }

  /** The number of groups that have got a score, other than a NaN that was skipped. O(1). */
  get size(): number {
    return this.#sizeBeforeBatch < 0 ? this.#groups.end - 1 : this.#sizeBeforeBatch;
  }

  /**
   * Adds an item to a group, where it is kept while its score is among the best k, and returns this `GroupedTopK`. An
   * item that is not among them costs a lookup and a comparison, and any other O(log k), amortized.
   * @throws TypeError if `score` is not a number.
   * @throws RangeError if `score` is NaN, unless `nan` is `'skip'`.
   */
  add(group: G, item: T, score: number): this {
    const method = 'GroupedTopK.add';
    const groups = this.#writable(method);
    if (typeof score === 'number' && score === score) groups.add(group, item, this.#sign * score);
    else skipOrThrow(method, 'score', score, this.#settings);
    return this;
  }

  /**
   * Adds a batch of rows, as `add(groups[index], itemAt(index), scores[index])` would for each index in turn, and
   * returns this `GroupedTopK`. `itemAt` is called only for items that may be among the best: at most k times for each
   * group, and not in the order of the rows.
   * @throws TypeError or RangeError for a score that {@link GroupedTopK.add} would refuse.
   * @throws RangeError if `groups` and `scores` differ in length.
   * @throws ConcurrentModificationError if `itemAt` changes this `GroupedTopK`.
   *
   * @example
   * ```ts
   * import { GroupedTopK } from 'keyheap';
   *
   * const best = new GroupedTopK(2).addMany(Int32Array.of(7, 3, 7, 7), Float32Array.of(1, 2, 4, 3), (row) => row);
   * best.get(7); // => [[2, 4], [3, 3]]
   * ```
   */
  addMany(groups: ArrayLike<G>, scores: ArrayLike<number>, itemAt: (index: number) => T): this {
    const method = 'GroupedTopK.addMany';
    this.#writable(method);
    checkArrayLike(method, 'groups', groups);
    const numbers = toNumberArray(method, 'scores', scores, 2 ** 31 - 1);
    checkFunction(method, 'itemAt', itemAt);
    if (groups.length !== numbers.length) {
      throw wrongValue(method, 'groups.length', groups.length, `${numbers.length} groups, one for each score`);
    }
    this.#sizeBeforeBatch = this.size;
    try {
      this.#groups.addBatch({ method, ...this.#settings }, { groups, scores: numbers }, itemAt);
    } finally {
      this.#sizeBeforeBatch = -1;
    }
    return this;
  }

  /** Returns the best k items of a group as `[item, score]` pairs, best first, or none if it has none. O(k log k). */
  get(group: G): [item: T, score: number][] {
    const { ids, winners } = this.#groups;
    return winners.read(ids.find(group), this.#sign);
  }

  /** Returns the score that a new item must beat to be kept in a group, as {@link TopK.threshold} defines it. O(1). */
  thresholdOf(group: G): number {
    const { ids, winners } = this.#groups;
    return thresholdFrom(winners.cutoffOf(ids.find(group)), this.#sign);
  }

  /**
   * Iterates over the groups in the order in which they first got a score, each with what {@link GroupedTopK.get} gives
   * when the iterator reaches it. As with a `Map`, it also visits groups that are added meanwhile.
   */
  *[Symbol.iterator](): IterableIterator<[group: G, best: [item: T, score: number][]]> {
    const groups = this.#groups;
    for (let id = NO_GROUP + 1; groups === this.#groups && id <= this.size; id++) {
      yield [groups.ids.groups[id], groups.winners.read(id, this.#sign)];
    }
  }

  /**
   * Adds the best items of each group of `other`, and returns this `GroupedTopK`. The result is the same as if all the
   * input of `other` had been added here, after this one's own. `other` keeps its items.
   * @throws TypeError if `other` is not a `GroupedTopK` from the same copy of keyheap.
   * @throws RangeError if `other` has a different `order`, or has a smaller k and so may have dropped items that belong
   * here.
   */
  merge(other: GroupedTopK<G, T>): this {
    const method = 'GroupedTopK.merge';
    const groups = this.#writable(method);
    if (!(other instanceof GroupedTopK)) throw wrongOther(TYPE, other);
    checkMergeable(method, this.#settings, other.#settings);
    groups.merge(other.#groups, other.size);
    return this;
  }

  /** Removes every group, and keeps k and the options. An iteration that is under way ends. */
  clear(): void {
    const old = this.#writable('GroupedTopK.clear');
    this.#groups = new Groups(this.#settings.k);
    old.release();
  }

  /**
   * Returns a versioned value with k, the options, the groups and their best items, for `JSON.stringify` or
   * `postMessage`. {@link GroupedTopK.fromJSON} restores it.
   * @throws TypeError if a group is a symbol, a function, or an object other than a Date.
   */
  toJSON(): unknown {
    const method = 'GroupedTopK.toJSON';
    const groups: unknown[] = [];
    const rows: unknown[][] = [];
    for (const [group, best] of this) {
      checkStorableKey(method, group);
      for (const [item, score] of best) rows.push([groups.length, item, score]);
      groups.push(encode(method, group));
    }
    return writeDocument(TYPE, { ...storedSettingsOf(this.#settings), groups }, rows);
  }

  /** The string `'GroupedTopK'`, which `Object.prototype.toString` shows. */
  get [Symbol.toStringTag](): string {
    return TYPE;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const top = (count: number): unknown[] =>
      this.#groups.ids.groups.slice(1, 1 + Math.min(count, this.size)).map((group) => [group, this.get(group)]);
    return describe(TYPE, { size: this.size, top }, true, args);
  }

  /** Returns the groups for a change, or throws if the call comes from within `addMany`. */
  #writable(method: string): Groups<G, T> {
    if (this.#sizeBeforeBatch >= 0) throw inCallback(TYPE, method);
    return this.#groups;
  }
}
