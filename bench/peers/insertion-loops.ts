// The loops that a user would write for the best k of each row or group. Each keeps its winners sorted in typed arrays.

/**
 * Returns the index of the next score above `threshold`, or `end` if there is none. In a function of its own, this loop
 * runs about twice as fast as it does beside the code that keeps the winners.
 */
export function nextAbove(scores: Float32Array | Float64Array, index: number, end: number, threshold: number): number {
  while (index < end && scores[index] <= threshold) index++;
  return index;
}

/** Returns the columns of the best `k` of each row, and also collects their scores. Precondition: k <= columns. */
export function rowsLoop(scores: Float32Array | Float64Array, k: number, columns: number): Uint32Array {
  const rows = scores.length / columns;
  const [indices, best] = [new Uint32Array(rows * k), new Float64Array(rows * k)];
  for (let row = 0; row < rows; row++) {
    const start = row * columns;
    const end = start + columns;
    const first = row * k;
    for (let at = start; at < end; at++) {
      let place = first + at - start;
      if (at - start >= k) {
        place = first + k - 1;
        if ((at = nextAbove(scores, at, end, best[place])) === end) break;
      }
      const score = scores[at];
      for (; place > first && best[place - 1] < score; place--) {
        best[place] = best[place - 1];
        indices[place] = indices[place - 1];
      }
      best[place] = score;
      indices[place] = at - start;
    }
  }
  return indices;
}

/** The best k rows of each group. It is told the number of groups, and takes every score to be above -Infinity. */
export class GroupsLoop {
  readonly rows: Uint32Array;
  private readonly best: Float64Array;
  /** The k-th best score of each group, side by side so that they stay in the cache. */
  private readonly cutoffs: Float64Array;
  private readonly ids = new Map<string, number>();
  private readonly k: number;

  constructor(groupCount: number, k: number) {
    this.k = k;
    this.rows = new Uint32Array(groupCount * k);
    this.best = new Float64Array(groupCount * k).fill(-Infinity);
    this.cutoffs = new Float64Array(groupCount).fill(-Infinity);
  }

  addIntegers(groups: Int32Array, scores: Float64Array, firstRow: number): void {
    const { cutoffs } = this;
    for (let row = 0; row < scores.length; row++) {
      if (scores[row] > cutoffs[groups[row]]) this.insert(groups[row], firstRow + row, scores[row]);
    }
  }

  addStrings(groups: string[], scores: Float64Array, firstRow: number): void {
    const { cutoffs, ids } = this;
    for (let row = 0; row < scores.length; row++) {
      let id = ids.get(groups[row]);
      if (id === undefined) ids.set(groups[row], (id = ids.size));
      if (scores[row] > cutoffs[id]) this.insert(id, firstRow + row, scores[row]);
    }
  }

  private insert(id: number, row: number, score: number): void {
    const { best, rows, k } = this;
    const first = id * k;
    let place = first + k - 1;
    for (; place > first && best[place - 1] < score; place--) {
      best[place] = best[place - 1];
      rows[place] = rows[place - 1];
    }
    best[place] = score;
    rows[place] = row;
    this.cutoffs[id] = best[first + k - 1];
  }
}
