// Defines `topK` and `topKBy`, which select the best k of an array of scores or of an iterable of items in one call.

import { checkSize } from '../runtime/capacity.js';
import { checkFunction, checkIterable } from '../support/checks.js';
import { readOptions } from '../support/options.js';
import { TOP_K_OPTIONS, readRequest, signOf, skipOrThrow, type TopKOptions } from './options.js';
import { addTies, cutoffFor, select } from './select.js';
import { Winners } from './winners.js';

/** The result of {@link topK}: two arrays of equal length, ordered from the best score to the worst. */
export type TopKResult = {
  /** The index in the input of each of the best scores. */
  indices: Uint32Array;
  /** The best scores themselves. */
  scores: Float64Array;
};

/**
 * Returns the best `k` scores and their indices, best first, or all the scores if there are fewer than `k`. The highest
 * scores are the best, unless `order` is `'min'`. Of equal scores the lower index comes first, so the result is exactly
 * the first `k` of a stable sort.
 *
 * `k` is a whole number from 0 up, or Infinity. `scores` is not changed. The call takes expected O(n + k log k) time
 * for n scores, and memory in proportion to the result.
 *
 * @throws TypeError if an element is not a number. The message gives its index.
 * @throws RangeError if an element is NaN, unless `nan` is `'skip'`. The message gives its index.
 *
 * @example
 * ```ts
 * import { topK } from 'keyheap';
 *
 * [...topK(Float32Array.of(0.2, 0.9, 0.5), 2).indices]; // => [1, 2]
 * [...topK([7, 3, 5], 2, { order: 'min' }).scores]; // => [3, 5]
 * [...topK([5, 8, 8, 9], 2, { withTies: true }).indices]; // => [3, 1, 2]
 * [...topK([5, 8, 8, 9], Infinity, { threshold: 8 }).indices]; // => [3, 1, 2]
 * ```
 */
export function topK(scores: ArrayLike<number>, k: number, options?: TopKOptions): TopKResult {
  const request = readRequest('topK', k, readOptions('topK', options, TOP_K_OPTIONS));
  let indices = select(request, scores, cutoffFor(request, request.threshold));
  if (request.withTies && k > 0 && indices.length === k) indices = addTies(indices, scores, 0, scores.length);
  const best = new Float64Array(indices.length);
  for (let rank = 0; rank < indices.length; rank++) best[rank] = scores[indices[rank]];
  return { indices, scores: best };
}

/**
 * Returns the `k` items with the best scores, best first, or all the items if there are fewer than `k`. The highest
 * scores are the best, unless `order` is `'min'`. Of items with equal scores, the earlier comes first.
 *
 * It calls `score` once for each item, and holds only the best so far, so `items` may be a long stream. An
 * item that cannot be among the best costs one comparison, and any other O(log k), amortized.
 *
 * @throws TypeError if `score` returns something other than a number.
 * @throws RangeError if `score` returns NaN, unless `nan` is `'skip'`.
 *
 * @example
 * ```ts
 * import { topKBy } from 'keyheap';
 *
 * topKBy(['fig', 'banana', 'pear'], 2, (word) => word.length); // => ['banana', 'pear']
 * ```
 */
export function topKBy<T>(items: Iterable<T>, k: number, score: (item: T) => number, options?: TopKOptions): T[] {
  const method = 'topKBy';
  checkIterable(method, 'items', items);
  const request = readRequest(method, k, readOptions(method, options, TOP_K_OPTIONS));
  checkFunction(method, 'score', score);
  const sign = signOf(request);
  const least = request.threshold === undefined ? -Infinity : sign * request.threshold;
  const withTies = request.withTies && k > 0;
  const winners = new Winners<T>(k);
  // With `withTies`, these are the items that have lost with a score that equals the cutoff. The latest of equal scores
  // is evicted first, and those that are refused came after all that are evicted.
  const [evicted, refused]: T[][] = [[], []];
  let cutoff = winners.cutoffOf(0);
  let index = 0;
  for (const item of items) {
    const value: unknown = score(item);
    if (typeof value !== 'number' || value !== value) {
      skipOrThrow(method, `the score of item ${index}`, value, request);
    } else if (!(sign * value <= cutoff) && sign * value >= least) {
      if (withTies && cutoff === cutoff) evicted.push(winners.worstOf(0));
      winners.add(0, item, sign * value);
      const before = cutoff;
      cutoff = winners.cutoffOf(0);
      if (withTies && cutoff !== before) evicted.length = refused.length = 0;
    } else if (withTies && sign * value === cutoff) {
      checkSize(k + refused.push(item));
    }
    index++;
  }
  const best = winners.read(0, sign).map(([item]) => item);
  winners.release();
  return withTies ? best.concat(evicted.reverse(), refused) : best;
}
