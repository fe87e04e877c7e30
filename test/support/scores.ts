import fc from 'fast-check';
import { kernel, runtime } from '../../src/scoring/kernel.js';
import { Lists } from '../../src/scoring/lists.js';
import { PRIORITY_KINDS, range, seededRandom } from './properties.js';

export const scoringOrder = fc.constantFrom('min' as const, 'max' as const);

/** Lists of every kind of priority, some with NaNs among them. */
export function scoreLists(most: number) {
  return fc
    .tuple(
      fc.oneof(fc.nat(40), fc.nat(most)),
      fc.constantFrom(...Object.values(PRIORITY_KINDS)),
      fc.constantFrom(0, 0.1),
      fc.nat(),
    )
    .map(([length, kind, nanShare, seed]) => {
      const random = seededRandom(seed);
      return range(length).map((n) => (random() < nanShare ? NaN : kind(random, n)));
    });
}

/** Makes a function that copies scores into a view at an offset within a SharedArrayBuffer. */
const inShared = (Type) => (scores) => {
  const view = new Type(new SharedArrayBuffer((scores.length + 3) * Type.BYTES_PER_ELEMENT)).subarray(3);
  view.set(scores);
  return view;
};
export const CONTAINERS = [
  (scores) => scores,
  (scores) => ({ ...scores, length: scores.length }),
  ...[Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint8Array, Uint8ClampedArray].map(
    (Type) => (scores) => Type.from(scores),
  ),
  inShared(Float64Array),
  inShared(Float32Array),
];

/** The first k of a stable sort, without the NaNs and within the options. */
export function bestIndices(scores: number[], k: number, order: string, { withTies = false, threshold = NaN } = {}) {
  const sign = order === 'max' ? -1 : 1;
  return range(scores.length)
    .filter((index) => !Number.isNaN(scores[index]) && !(sign * scores[index] > sign * threshold))
    .sort((a, b) => sign * (scores[a] < scores[b] ? -1 : scores[a] > scores[b] ? 1 : 0))
    .filter((index, rank, sorted) => rank < k || (withTies && scores[index] === scores[sorted[k - 1]]));
}

/** Debug build only: checks the newest lists of winners in memory, and ages their heaps until few stamps are left. */
export function checkLists() {
  if (process.env.KEYHEAP_BUILD !== 'debug') return;
  for (const { offset } of runtime.blocks.filter((block) => block instanceof Lists).slice(-3)) {
    kernel.check(offset);
    kernel.spendStamps(offset, 20);
  }
}
