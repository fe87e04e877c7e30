import { arena, kernel } from '../../src/queues/kernel.js';

export const IS_DEBUG = process.env.KEYHEAP_BUILD === 'debug';

/** The block of the heap that was created or grown last. */
export function newestBlock() {
  return arena.blocks.at(-1);
}

/** Runs the kernel's invariant checker over every heap in memory. The release build has none. */
export function checkInvariants() {
  if (IS_DEBUG) for (const block of arena.blocks) kernel.check(block.address);
}

/** Debug build only: ages every heap in memory to within `left` stamps of running out. */
export function spendStamps(left: number) {
  for (const block of arena.blocks) kernel.spendStamps(block.address, left);
}

/** Frees all heaps, so that a test meets only its own. */
export function disposeAll() {
  for (const block of arena?.blocks ?? []) block.dispose();
}
