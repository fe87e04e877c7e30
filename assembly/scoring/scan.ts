// Scans an array of scores with SIMD, and adds those that beat the cutoff to a selection.

import { Selection } from '../heap/selection';
import { CutoffTest, GROUP_SCORES, STRIDE_BYTES } from './cutoff';

// These are two functions on purpose. As two branches of one function, the optimizer merges the loops, and then tests
// `lowest` at every comparison.
function skipHighScores<T>(at: usize, end: usize, cutoffs: v128): usize {
  return CutoffTest.skipRejected<T>(at, end, cutoffs, true);
}

function skipLowScores<T>(at: usize, end: usize, cutoffs: v128): usize {
  return CutoffTest.skipRejected<T>(at, end, cutoffs, false);
}

/**
 * Offers the `count` scores at the address `scores` to a selection, under consecutive slots from `firstSlot` on. With
 * `lowest`, the scores are negated. It may read past the last score, to the end of that score's stride.
 *
 * Unless `skipsNaN` is set, it stops at the first NaN and returns its position. Otherwise it returns -1.
 */
export function scan<T>(
  selection: Selection,
  scores: usize,
  count: i32,
  firstSlot: i32,
  lowest: bool,
  skipsNaN: bool,
): i32 {
  const end = scores + <usize>count * sizeof<T>();
  for (let at = scores; at < end; at += <usize>GROUP_SCORES * sizeof<T>()) {
    const cutoffs = CutoffTest.cutoffs<T>(selection.cutoff, lowest);
    if ((at - scores) % STRIDE_BYTES == 0) {
      at = lowest ? skipHighScores<T>(at, end, cutoffs) : skipLowScores<T>(at, end, cutoffs);
    }
    if (at >= end) break;
    const first = <i32>((at - scores) / sizeof<T>());
    for (let lanes = CutoffTest.candidates<T>(at, cutoffs, lowest); lanes != 0; lanes &= lanes - 1) {
      const position = first + ctz(lanes);
      if (position >= count) break;
      const given = <f64>load<T>(scores + <usize>position * sizeof<T>());
      const score = lowest ? -given : given;
      if (score <= selection.cutoff) continue;
      if (!isNaN(score)) selection.add(score, firstSlot + position);
      else if (!skipsNaN) return position;
    }
  }
  return -1;
}
