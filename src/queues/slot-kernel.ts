import binary from '../../build/release/slots.js';
import { Runtime } from '../runtime/runtime.js';
import type { HeapKernel, Outcome } from './heap-block.js';

/** The exports of assembly/slots. An id is a slot. */
interface Kernel extends HeapKernel {
  putCompared(heap: number, slot: number, tieBreak: number): Outcome;
  /** For undoing: save a cell, write it back, and then `rebuild`. The stamp of a vacant slot is 0. */
  stampOf(heap: number, slot: number): number;
  writeCell(heap: number, slot: number, priority: number, stamp: number): void;
  rebuild(heap: number): void;
}

/** Whether the entry in slot `later` goes strictly ahead of the one in `earlier`. */
export type Overtakes = (later: number, earlier: number) => boolean;

let overtakes: Overtakes | undefined;

/** Sets the comparator that the kernel calls, and returns the one to put back afterwards. */
export function swapComparator(next: Overtakes | undefined): Overtakes | undefined {
  const previous = overtakes;
  overtakes = next;
  return previous;
}

export const kernel = {} as Kernel;
export const runtime: Runtime<Kernel> = /* @__PURE__ */ new Runtime(kernel, binary, {
  comparator: { overtakes: (later: number, earlier: number) => +overtakes!(later, earlier) },
});
