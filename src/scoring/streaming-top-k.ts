// Defines TopK, which keeps the best k items of a stream that arrives over many calls.

import { checkFunction, checkNumber } from '../support/checks.js';
import { INSPECT, describe, type InspectArguments } from '../support/inspect.js';
import { damaged, readDocument, writeDocument } from '../support/json.js';
import { WinnerArray } from './lists.js';
import { readSettings, signOf, skipOrThrow, type Request, type ScoringOptions, type Settings } from './options.js';
import { select } from './select.js';
import {
  STORED_SETTINGS,
  checkMergeable,
  inCallback,
  storedSettingsOf,
  thresholdFrom,
  wrongOther,
  type StoredSettings,
} from './streams.js';
import { Winners } from './winners.js';

/** A `TopK` has one list of winners, and this is its id. */
const LIST = 0;

/**
 * Keeps the `k` items with the best scores from a stream of items. The highest scores are the best, unless `order` is
 * `'min'`. Of equal scores the earlier item comes first, so the result is exactly the first `k` of a stable sort. It
 * holds at most k items, however many are added, and has no memory to free.
 *
 * A score that is not a number throws a `TypeError`. A score of NaN throws a `RangeError`, unless `nan` is `'skip'`. A
 * call that throws changes nothing.
 *
 * @example
 * ```ts
 * import { TopK } from 'keyheap';
 *
 * const best = new TopK<string>(2).add('a', 0.3).add('b', 0.8).add('c', 0.5);
 * best.threshold; // => 0.5
 * best.result(); // => [['b', 0.8], ['c', 0.5]]
 * ```
 */
export class TopK<T = number> {
  readonly #settings: Settings;
  readonly #sign: number;
  readonly #winners: Winners<T>;
  /** The cutoff of the list, kept here so that a score that loses costs one comparison. */
  #cutoff = NaN;
  /** The best score, multiplied by the sign. */
  #best = -Infinity;
  #isInCallback = false;

  /**
   * Creates an empty `TopK`. Memory is allocated as items arrive, so a large `k` costs nothing in advance.
   * @throws RangeError if `k` is a number other than Infinity or a whole number from 0 up.
   */
  constructor(k: number, options?: ScoringOptions) {
    this.#settings = readSettings('TopK', k, options);
    this.#sign = signOf(this.#settings);
    this.#winners = new Winners(k);
    this.#cutoff = this.#winners.cutoffOf(LIST);
  }

  /**
   * Creates a `TopK` from the output of {@link TopK.toJSON}. Pass the parsed value, and not JSON text. O(k).
   * @throws TypeError if the JSON is damaged.
   * @throws RangeError if the JSON is from a newer version of the format.
   */
  static fromJSON<T = number>(json: unknown): TopK<T> {
    const [{ k, order, nan }, rows] = readDocument<StoredSettings>('TopK', json, 2, STORED_SETTINGS);
    if (rows.length > (k ?? Infinity)) throw damaged('TopK', 'there are more entries than k');
    const top = new TopK<T>(k ?? Infinity, { order, nan });
    for (const [item, score] of rows) {
      checkNumber('TopK.fromJSON', 'a score', score);
      top.add(item as T, score);
    }
    return top;
  }

  /** The number of items that {@link TopK.result} would return, which is at most k. O(1). */
  get size(): number {
    return this.#winners.items.length;
  }

  /**
   * The k-th best score so far, which a new item must beat to be kept. While there are fewer than k items, it is the
   * worst possible score, which is -Infinity or, with `order: 'min'`, Infinity. If k is 0, it is the opposite infinity.
   * O(1).
   */
  get threshold(): number {
    return thresholdFrom(this.#cutoff, this.#sign);
  }

  /** Returns whether no item has been kept. O(1). */
  isEmpty(): boolean {
    return this.size === 0;
  }

  /** Returns the best score, or `undefined` if no item has been kept. O(1). */
  peekPriority(): number | undefined {
    return this.isEmpty() ? undefined : this.#sign * this.#best;
  }

  /**
   * Adds an item, which is kept while its score is among the best k, and returns this `TopK`. An item that is not
   * among them costs one comparison, and any other O(log k), amortized.
   * @throws TypeError if `score` is not a number.
   * @throws RangeError if `score` is NaN, unless `nan` is `'skip'`.
   */
  add(item: T, score: number): this {
    // The comparison is negated so that NaN, as the score or as the cutoff, takes the slow path.
    if (typeof score !== 'number' || !(this.#sign * score <= this.#cutoff)) this.#addCandidate(item, score);
    return this;
  }

  /** The slow path of `add`, for a score that is invalid or that is among the best. */
  #addCandidate(item: T, score: number): void {
    this.#checkWritable('TopK.add');
    if (typeof score !== 'number' || score !== score) return skipOrThrow('TopK.add', 'score', score, this.#settings);
    this.#winners.add(LIST, item, this.#sign * score);
    this.#noteAdded(this.#sign * score);
  }

  /**
   * Adds a batch of items, as `add(itemAt(index), scores[index])` would for each index in turn, but at the speed of
   * {@link topK}. Returns this `TopK`. `itemAt` is called only for items that may be among the best: at most k times,
   * in rising order of index.
   * @throws TypeError or RangeError for a score that {@link TopK.add} would refuse.
   * @throws ConcurrentModificationError if `itemAt` changes this `TopK`.
   *
   * @example
   * ```ts
   * import { TopK } from 'keyheap';
   *
   * const names = ['a', 'b', 'c'];
   * new TopK<string>(2).addMany([3, 8, 5], (index) => names[index]).result(); // => [['b', 8], ['c', 5]]
   * ```
   */
  addMany(scores: ArrayLike<number>, itemAt: (index: number) => T): this {
    const method = 'TopK.addMany';
    this.#checkWritable(method);
    checkFunction(method, 'itemAt', itemAt);
    const request: Request = { method, ...this.#settings };
    const indices = select(request, scores, this.#cutoff);
    if (indices.length === 0) return this;
    const best = this.#sign * scores[indices[0]];
    const winners = new WinnerArray(indices.sort().length);
    indices.forEach((index, place) => winners.setScore(place, this.#sign * scores[index]));
    this.#isInCallback = true;
    try {
      this.#winners.addAll(
        winners,
        Array.from(indices, (index) => itemAt(index)),
      );
      this.#noteAdded(best);
    } finally {
      this.#isInCallback = false;
    }
    return this;
  }

  /**
   * Adds the best items of `other`, and returns this `TopK`. The result is the same as if all the input of `other` had
   * been added here, after this one's own. `other` keeps its items. O(k log k), for the k of `other`.
   * @throws TypeError if `other` is not a `TopK` from the same copy of keyheap.
   * @throws RangeError if `other` has a different `order`, or has a smaller k and so may have dropped items that belong
   * here.
   *
   * @example
   * ```ts
   * import { TopK } from 'keyheap';
   *
   * const first = new TopK<string>(2).add('a', 3).add('b', 8);
   * first.merge(new TopK<string>(2).add('c', 5)).result(); // => [['b', 8], ['c', 5]]
   * ```
   */
  merge(other: TopK<T>): this {
    const method = 'TopK.merge';
    this.#checkWritable(method);
    if (!(other instanceof TopK)) throw wrongOther('TopK', other);
    checkMergeable(method, this.#settings, other.#settings);
    if (other.#best <= this.#cutoff) return this;
    this.#winners.merge(other.#winners, () => LIST);
    this.#noteAdded(other.#best);
    return this;
  }

  /**
   * Returns the best k items as `[item, score]` pairs, best first. More items may be added afterwards. O(k log k).
   */
  result(): [item: T, score: number][] {
    return this.#winners.read(LIST, this.#sign);
  }

  /** Removes every item, and keeps k and the options. O(1). */
  clear(): void {
    this.#checkWritable('TopK.clear');
    this.#winners.clear();
    this.#best = -Infinity;
    this.#cutoff = this.#winners.cutoffOf(LIST);
  }

  /**
   * Returns a versioned value with k, the options and the best items, for `JSON.stringify` or `postMessage`. {@link
   * TopK.fromJSON} restores it. O(k log k).
   */
  toJSON(): unknown {
    return writeDocument('TopK', storedSettingsOf(this.#settings), this.result());
  }

  /** The string `'TopK'`, which `Object.prototype.toString` shows. */
  get [Symbol.toStringTag](): string {
    return 'TopK';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return describe('TopK', { size: this.size, top: (count) => this.result().slice(0, count) }, true, args);
  }

  #checkWritable(method: string): void {
    if (this.#isInCallback) throw inCallback('TopK', method);
  }

  /** Takes note of a change to the list. `best` is the best of the scores that were added, multiplied by the sign. */
  #noteAdded(best: number): void {
    this.#cutoff = this.#winners.cutoffOf(LIST);
    if (best > this.#best) this.#best = best;
  }
}
