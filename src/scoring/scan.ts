// Selects the best k of an array of any length, by scanning it and keeping the candidates in the kernel's heap.

import { copyNumbers, isNumberArray } from '../support/numbers.js';
import { kernel, runtime } from './kernel.js';
import { badScore, signOf, type Request } from './options.js';
import { Selection } from './selection.js';
import { copyToWindow } from './transfer.js';

/**
 * These set the size of the sample in `guessCutoff`, and were chosen by measurement. A larger sample costs a cache miss
 * per score, but gives a closer cutoff, which saves candidates that each cost more than a miss.
 */
const SAMPLES_PER_ROOT_OF_K = 48;
const SCORES_PER_SAMPLE = 128;
const MIN_SAMPLES = 1024;

/**
 * A selection that is reused between calls. It is `undefined` while in use, so that a getter of the scores that calls
 * `topK` again gets a selection of its own.
 */
let spareSelection: Selection | undefined;

/**
 * Copies `count` scores from index `first` on to the kernel's window, and offers them to the selection. Returns the
 * position within the piece of a NaN that stopped the scan, or -1.
 */
function scanPiece(
  request: Request,
  selection: Selection,
  scores: ArrayLike<number>,
  first: number,
  count: number,
): number {
  let piece: ArrayLike<number>;
  if (isNumberArray(scores)) piece = count === scores.length ? scores : scores.subarray(first, first + count);
  else piece = copyNumbers(request.method, 'scores', scores, first, count);
  const address = selection.locate();
  const isFloat32 = scores instanceof Float32Array;
  copyToWindow(piece, isFloat32);
  const [lowest, skipsNaN] = [+(request.order === 'min'), +(request.nan === 'skip')];
  return isFloat32
    ? kernel.scanFloats(address, count, first, lowest, skipsNaN)
    : kernel.scanDoubles(address, count, first, lowest, skipsNaN);
}

/** Makes one pass over the scores, with the arguments and the result of `selectByHeap`. */
function scan(request: Request, scores: ArrayLike<number>, cutoff: number, start: number): Uint32Array {
  const { length } = scores;
  const selection = spareSelection ?? new Selection();
  spareSelection = undefined;
  const pieceLength = runtime.windowLength * (scores instanceof Float32Array ? 2 : 1);
  try {
    // Under a cutoff, far fewer than k scores may count, so the selection grows with those that do.
    selection.reset(request.k, cutoff, Number.isNaN(cutoff) ? length : 0);
    for (let first = 0; first < length; first += pieceLength) {
      const count = Math.min(pieceLength, length - first);
      selection.reserve(kernel.sizeOf(selection.locate()) + count);
      const nanAt = scanPiece(request, selection, scores, first, count);
      if (nanAt >= 0) throw badScore(request.method, `scores[${start + first + nanAt}]`, NaN);
    }
    return selection.drain();
  } finally {
    runtime.release(selection);
    spareSelection = selection;
  }
}

/**
 * Estimates from a sample a cutoff that at least k scores are almost sure to beat (after Floyd and Rivest). Starting
 * from it lets the scan reject most scores at once, however the input is ordered. Returns NaN if a sample would not
 * help.
 */
function guessCutoff(request: Request, scores: ArrayLike<number>): number {
  const { k } = request;
  const wanted = Math.max(MIN_SAMPLES, SAMPLES_PER_ROOT_OF_K * Math.sqrt(k));
  const count = Math.floor(Math.min(wanted, scores.length / SCORES_PER_SAMPLE));
  // The sample is expected to hold this many of the best k. The rank adds a margin of over four standard deviations.
  const expected = (k * count) / scores.length;
  const rank = Math.ceil(expected + 4 * Math.sqrt(expected) + 4);
  if (!(rank <= count / 4)) return NaN;
  const samples = new Float64Array(count);
  for (let sample = 0; sample < count; sample++) {
    // Multiples of the golden ratio vary the offsets, so that the samples do not follow any period in the input.
    const score: unknown = scores[Math.floor(((sample + ((sample * 0.618034) % 1)) * scores.length) / count)];
    samples[sample] = typeof score === 'number' ? score : NaN;
  }
  const best = scan({ ...request, k: rank, nan: 'skip' }, samples, NaN, 0);
  return best.length < rank ? NaN : kernel.justBelow(signOf(request) * samples[best[rank - 1]]);
}

/**
 * Returns the indices of the best k scores that beat `cutoff`, best first. If `scores` is a part of the user's array,
 * `start` is the index at which it begins, for the message of an error.
 */
export function selectByHeap(request: Request, scores: ArrayLike<number>, cutoff: number, start: number): Uint32Array {
  const guess = guessCutoff(request, scores);
  // The guess is used if it is stricter than the given cutoff. If it leaves too few scores, a second pass does without
  // it.
  if (!Number.isNaN(guess) && !(guess <= cutoff)) {
    const indices = scan(request, scores, guess, start);
    if (indices.length === request.k) return indices;
  }
  return scan(request, scores, cutoff, start);
}
