import { runtime as ids } from '../../src/queues/id-kernel.js';
import { runtime as slots } from '../../src/queues/slot-kernel.js';

export const IS_DEBUG = process.env.KEYHEAP_BUILD === 'debug';

function forEachHeap(visit) {
  for (const { blocks, kernel } of [ids, slots]) for (const block of blocks) visit(block, kernel);
}

/** The address of the IndexedHeap that was created or grown last. */
export function newestHeap() {
  return ids.blocks.at(-1).address;
}

/** Runs the kernel's invariant checker over every heap in memory. The release build has none. */
export function checkInvariants() {
  if (IS_DEBUG) forEachHeap(({ address }, kernel) => kernel.check(address));
}

/** Debug build only: ages every heap in memory to within `left` stamps of running out. */
export function spendStamps(left: number) {
  forEachHeap(({ address }, kernel) => kernel.spendStamps(address, left));
}

/** Frees all heaps, so that a test meets only its own. */
export function disposeAll() {
  forEachHeap((block) => block.dispose());
}
