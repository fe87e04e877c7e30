// The limit on the size of a queue, and the rules by which capacities grow.

/** The size of a page of Wasm memory. */
export const PAGE_BYTES = 0x10000;

/** The most entries that one queue holds, 2^26. With hashed ids, that many fill 3.5 of Wasm's 4 GiB. */
export const MAX_SIZE = 0x400_0000;

const FIRST_CAPACITY = 16;
/** Past this, capacity grows by a fifth and does not double, to keep the bytes per entry low. */
const DOUBLING_LIMIT = 2 ** 17;

/** The capacity to grow to, so that `needed` fits and growth stays geometric. */
export function grownCapacity(capacity: number, needed: number): number {
  if (needed <= capacity) return capacity;
  const next = capacity < DOUBLING_LIMIT ? 2 * capacity : Math.ceil(1.2 * capacity);
  return Math.max(needed, Math.min(Math.max(next, FIRST_CAPACITY), MAX_SIZE));
}

export function checkSize(size: number): void {
  if (size > MAX_SIZE) {
    throw new RangeError(`keyheap: ${size} entries are past the limit of ${MAX_SIZE}. Split them over several.`);
  }
}

/**
 * How many scores a selection of the best `k` holds before it drops those that have lost. In benchmarks it was fastest
 * to drop them in batches of a quarter of `k`.
 */
export function selectionLimitFor(k: number): number {
  return k + 1 + (k >> 2);
}
