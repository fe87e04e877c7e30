// Decides when a queue migrates from the JavaScript heap to the Wasm heap. A queue behaves the same in either heap;
// only its speed changes.

import { runtime } from '../wasm/kernel.js';

/**
 * The numbers were chosen by benchmark. The object is mutable only so that tests can keep a queue in one heap or
 * migrate it early; the library never changes it.
 */
export const migrationThresholds = {
  /** After each this many writes, which repay the copying, a store migrates unless it has fewer than `size` entries. */
  writes: 256,
  size: 16,
  /**
   * Starting Wasm takes milliseconds, so it waits until the stores that are ready to migrate have had this many writes
   * in all.
   */
  writesToStart: 2048,
  /**
   * A PriorityQueue that is only pushed, peeked at and popped is cheap without a store. It gets one when it has
   * `plainSize` items, or has had `plainPushes` pushes and has at least `plainBusySize`.
   */
  plainSize: 4096,
  plainPushes: 32768,
  plainBusySize: 64,
};

/** The writes counted so far. It is -Infinity once Wasm has failed to start, so that it is never tried again. */
let writesSoFar = 0;

/**
 * Counts `writes` towards `migrationThresholds.writesToStart`, starts Wasm if that is reached, and returns whether it
 * may be used.
 */
export function tryStartWasm(writes: number): boolean {
  writesSoFar += writes;
  if (writesSoFar < migrationThresholds.writesToStart) return false;
  try {
    runtime.start();
    return true;
  } catch {
    // Wasm is missing, forbidden or out of memory. The queues work without it.
    writesSoFar = -Infinity;
    return false;
  }
}
