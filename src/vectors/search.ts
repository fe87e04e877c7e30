import type { NumberArray } from '../common/numbers.js';
import { Block } from '../runtime/arena.js';
import { selectionLimitFor } from '../runtime/capacity.js';
import { GROUP_ROWS, kernel, runtime } from './kernel.js';
import { DELETED, type Table } from './table.js';

/** The queries that share a pass take about this much, so that they stay in the cache too. */
const BATCH_BYTES = 2 ** 19;
/** The rows of one call, so that the engine can swap in optimized code. */
const SCANNED_AT_ONCE = 4096;

export type Neighbours<K> = [key: K, score: number][];

/** For each group of rows, a bit for each that passes. */
export function masksOf<K>(method: string, { keys }: Table<K>, passes: (key: K) => unknown): Uint8Array {
  const masks = new Uint8Array(Math.ceil(keys.length / GROUP_ROWS));
  for (let row = 0; row < keys.length; row++) {
    const key = keys[row];
    // A test of the type is cheap, where comparing a key of any type with a symbol is a call.
    if (typeof key === 'symbol' && key === DELETED) continue;
    const answer = passes(key as K);
    if (!answer) continue;
    if (answer !== true && typeof (answer as Partial<PromiseLike<unknown>>).then === 'function') {
      throw new TypeError(`${method}: filter returned a promise. It must answer at once.`);
    }
    masks[(row / GROUP_ROWS) | 0] |= 1 << (row % GROUP_ROWS);
  }
  return masks;
}

function readWinners<K>({ rows, keys }: Table<K>, query: number): Neighbours<K> {
  const winners: Neighbours<K> = new Array(kernel.finishQuery(rows.address, query));
  const { doubles, window } = runtime;
  const half = runtime.windowLength >> 1;
  for (let end = winners.length; end > 0;) {
    const count = Math.min(end, half);
    kernel.popWinners(rows.address, query, count);
    end -= count;
    for (let rank = 0; rank < count; rank++) {
      winners[end + rank] = [keys[doubles[window + rank]] as K, doubles[window + half + rank]];
    }
  }
  return winners;
}

/** The best `k` for each of `queries`, which lie end to end and are checked. It runs none of the user's code. */
export function search<K>(
  table: Table<K>,
  queries: NumberArray,
  k: number,
  masks: Uint8Array | undefined,
): Neighbours<K>[] {
  const { dimensions, rows, groups, keys } = table;
  const total = queries.length / dimensions;
  const wanted = Math.min(k, table.size);
  if (wanted === 0 || total === 0) return Array.from({ length: total }, () => []);
  const limit = selectionLimitFor(wanted);
  const queryBytes = kernel.queryBytesFor(dimensions, limit);
  const batch = Math.min(total, Math.ceil(BATCH_BYTES / queryBytes));
  const work = new Block();
  try {
    runtime.resize(work, batch * queryBytes + 16 * Math.ceil((masks?.length ?? 0) / 16));
    runtime.locateAll([rows, groups, work]);
    const queryAt = (index: number): number => work.place + index * queryBytes;
    if (masks) runtime.write(queryAt(batch), masks);
    const results: Neighbours<K>[] = [];
    while (results.length < total) {
      const count = Math.min(batch, total - results.length);
      for (let index = 0, start = results.length * dimensions; index < count; index++, start += dimensions) {
        runtime.floats.set(
          queries.subarray(start, start + dimensions),
          (queryAt(index) + kernel.queryFloatsAt(dimensions)) / 4,
        );
        kernel.initQuery(queryAt(index), dimensions, wanted, limit);
      }
      for (let first = 0; first < keys.length; first += SCANNED_AT_ONCE) {
        const end = Math.min(first + SCANNED_AT_ONCE, keys.length);
        kernel.scan(
          rows.address,
          groups.address,
          masks ? queryAt(batch) : 0,
          first,
          end,
          work.address,
          queryBytes,
          count,
        );
      }
      for (let index = 0; index < count; index++) results.push(readWinners(table, queryAt(index)));
    }
    return results;
  } finally {
    runtime.release(work);
  }
}
