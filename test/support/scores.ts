import fc from 'fast-check';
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

/** The first k of a stable sort, without the NaNs. */
export function bestIndices(scores: number[], k: number, order: string) {
  const sign = order === 'max' ? -1 : 1;
  return range(scores.length)
    .filter((index) => !Number.isNaN(scores[index]))
    .sort((a, b) => sign * (scores[a] < scores[b] ? -1 : scores[a] > scores[b] ? 1 : 0))
    .slice(0, k);
}
