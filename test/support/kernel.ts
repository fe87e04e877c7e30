import fc from 'fast-check';
import { afterEach } from 'vitest';
import { kernel, runtime } from '../../src/queues/wasm/kernel.js';
import { migrationThresholds } from '../../src/queues/store/migration.js';

export const IS_DEBUG = process.env.KEYHEAP_BUILD === 'debug';

/** When a queue moves into Wasm. Under 'across', Wasm starts only when `flipSide` lets it. */
const SIDES = {
  kernel: { size: 0, plainSize: 0, writes: 0, writesToStart: 0 },
  JavaScript: { writesToStart: Infinity },
  across: { size: 0, plainSize: 0, writes: 0, writesToStart: Infinity },
  early: { size: 4, plainSize: 30, plainPushes: 60, plainBusySize: 4, writes: 40, writesToStart: 0 },
  'as shipped': { ...migrationThresholds },
};
export const sides = fc.constantFrom(...Object.keys(SIDES));

let side;
export function useSide(name) {
  side = name;
  Object.assign(migrationThresholds, SIDES['as shipped'], SIDES[name]);
}
afterEach(() => useSide('as shipped'));

export function flipSide() {
  if (side === 'across') migrationThresholds.writesToStart = migrationThresholds.writesToStart === 0 ? Infinity : 0;
}

/** The address of the kernel heap that was created last. */
export function newestHeap() {
  return runtime.blocks.at(-1).offset;
}

/** Runs the kernel's invariant checker over every heap in memory. The release build has none. */
export function checkInvariants() {
  if (IS_DEBUG) for (const { offset } of runtime.blocks) kernel.check(offset);
}

/** Debug build only: ages every heap in memory to within `left` stamps of running out. */
export function spendStamps(left: number) {
  for (const { offset } of runtime.blocks) kernel.spendStamps(offset, left);
}

/** Frees all heaps, so that a test meets only its own. */
export function disposeAll() {
  for (const block of runtime.blocks) runtime.release(block);
}
