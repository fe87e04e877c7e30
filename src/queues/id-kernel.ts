import binary from '../../build/release/ids.js';
import { Runtime } from '../runtime/runtime.js';
import type { HeapKernel, Outcome } from './heap-block.js';

/** The exports of assembly/ids. An id is a slot until the heap is hashed, after which `put` and `pop` do not serve it. */
interface Kernel extends HeapKernel {
  /** What a hashed heap takes besides `bytesFor`. */
  indexBytesFor(slots: number): number;
  growHashed(heap: number, capacity: number, slots: number, seed: number): void;
  putId(heap: number, id: number, priority: number, onlyIfBetter: number): Outcome;
  /** Needs room and stamps for all. Returns whether anything changed. */
  putWindow(heap: number, count: number): number;
  /** Each needs enough entries. */
  popId(heap: number): number;
  popWindow(heap: number, count: number): void;
  /** The highest id + 1, or Infinity if one is negative. */
  idSpan(heap: number): number;
}

export const kernel = {} as Kernel;
export const runtime: Runtime<Kernel> = /* @__PURE__ */ new Runtime(kernel, binary);
