// Finds the indices of the best k scores in an array, for `topK`, `topKRows` and `TopK.addMany`.
//
// Throughout, a score counts only if it is above the cutoff once it is multiplied by its sign. A cutoff of NaN lets all
// scores count.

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
  if (Number.isNaN(cutoff) && canCount(request.k, scores.length)) {
    const numbers = toNumberArray(request.method, 'scores', scores);
    const { needsHeap, indicesAt, count } = countRows(request, numbers, numbers.length, cutoff, 0, 0);
    if (!needsHeap) return runtime.words.slice(indicesAt, indicesAt + count);
  }
  return selectByHeap(request, scores, cutoff, 0);
}

/**
 * Appends the columns of the scores that tie with the last of `winners`, in the row of `columns` scores from the index
 * `start` on, and returns `winners`. Equal scores are ranked by column, so those that lost all come after it.
 */
export function addTies(winners: number[], scores: ArrayLike<number>, start: number, columns: number): number[] {
  const last = winners[winners.length - 1];
  const score = scores[start + last];
  for (let column = last + 1; column < columns; column++) if (scores[start + column] === score) winners.push(column);
  return winners;
}
