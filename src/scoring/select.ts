// Finds the indices of the best k scores in an array, for `topK`, `topKRows` and `TopK.addMany`.
//
// Throughout, a score counts only if it is above the cutoff once it is multiplied by its sign. A cutoff of NaN lets all
// scores count.

import { checkSize } from '../runtime/capacity.js';
import { checkArrayLike, toNumberArray } from '../support/numbers.js';
import { canCount, countRows } from './counted-rows.js';
import { kernel, runtime } from './kernel.js';
import { signOf, type Request } from './options.js';
import { selectByHeap } from './scan.js';

/** Returns the cutoff that lets in exactly the scores that the option `threshold` allows. */
export function cutoffFor(request: Request, threshold: number | undefined): number {
  if (threshold === undefined) return NaN;
  runtime.start();
  return kernel.justBelow(signOf(request) * threshold);
}

/** Returns the indices of the best k scores, best first. */
export function select(request: Request, scores: ArrayLike<number>, cutoff: number): Uint32Array {
  checkArrayLike(request.method, 'scores', scores);
  // Counting first finds a cutoff. Where there is one already, the scan rejects most scores in a single pass.
  if (Number.isNaN(cutoff) && canCount(request.k, scores, scores.length)) {
    const numbers = toNumberArray(request.method, 'scores', scores);
    const { indicesAt, count } = countRows(request, numbers, numbers.length, cutoff, 0, 0);
    return runtime.words.slice(indicesAt, indicesAt + count);
  }
  return selectByHeap(request, scores, cutoff, 0);
}

/**
 * Returns `winners`, followed by the columns whose scores tie with the last of them, in the row of `columns` scores
 * from the index `start` on. Equal scores are ranked by column, so those that lost all come after it.
 */
export function addTies(winners: Uint32Array, scores: ArrayLike<number>, start: number, columns: number): Uint32Array {
  const last = winners[winners.length - 1];
  const score = scores[start + last];
  let count = winners.length;
  for (let column = last + 1; column < columns; column++) if (scores[start + column] === score) count++;
  if (count === winners.length) return winners;
  checkSize(count);
  const all = new Uint32Array(count);
  all.set(winners);
  for (let column = last + 1, place = winners.length; column < columns; column++) {
    if (scores[start + column] === score) all[place++] = column;
  }
  return all;
}
