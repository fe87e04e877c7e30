import fc from 'fast-check';
import { afterEach } from 'vitest';
import { kernel, runtime } from '../../src/queues/inner/kernel.js';
import { move } from '../../src/queues/inner/move.js';

export const IS_DEBUG = process.env.KEYHEAP_BUILD === 'debug';

/** The work after which a queue moves into the kernel. Under 'across', `flipSide` changes between the first two. */
const SIDES = { kernel: 0, 'pairing heap': Infinity, across: Infinity, early: 40, 'as shipped': move.work };
export const sides = fc.constantFrom(...Object.keys(SIDES));

let side;
export function useSide(name) {
  move.work = SIDES[(side = name)];
}
afterEach(() => useSide('as shipped'));

export function flipSide() {
  if (side === 'across') move.work = move.work === 0 ? Infinity : 0;
}

/** The address of the kernel heap that was created last. */
export function newestHeap() {
  return runtime.blocks.at(-1).place;
}

/** Runs the kernel's invariant checker over every heap in memory. The release build has none. */
export function checkInvariants() {
  if (IS_DEBUG) for (const { place } of runtime.blocks) kernel.check(place);
}

/** Debug build only: ages every heap in memory to within `left` stamps of running out. */
export function spendStamps(left: number) {
  for (const { place } of runtime.blocks) kernel.spendStamps(place, left);
}

/** Frees all heaps, so that a test meets only its own. */
export function disposeAll() {
  for (const block of runtime.blocks) runtime.release(block);
}
