import binary from '../../build/release/scoring.js';
import { Runtime, type RuntimeExports } from '../runtime/runtime.js';

/** The exports of assembly/scoring. `selection` is the address of a block. High scores win, and a cutoff may be NaN: none. */
interface Kernel extends RuntimeExports {
  bytesFor(capacity: number): number;
  init(selection: number, k: number, limit: number, cutoff: number): void;
  /** Needs the block to have its new size already. */
  grow(selection: number, capacity: number): void;
  /** Needs room, and a score above the cutoff. Returns the new cutoff. */
  add(selection: number, score: number, slot: number): number;
  /** Each offers the scores in the window, and returns the position of a NaN that stopped it, or -1. */
  scanDoubles(selection: number, count: number, firstSlot: number, lowest: number, skipsNaN: number): number;
  scanFloats(selection: number, count: number, firstSlot: number, lowest: number, skipsNaN: number): number;
  /** Drops all but the best k, and returns the new cutoff. */
  tighten(selection: number): number;
  /** The slot of the worst score. Needs one. */
  peek(selection: number): number;
  sizeOf(selection: number): number;
  /** Moves the slots of the worst `count` to the window, best first. */
  popWindow(selection: number, count: number): void;
  /** The next lower number; NaN below -Infinity. */
  justBelow(score: number): number;
}

export const kernel = {} as Kernel;
export const runtime: Runtime<Kernel> = /* @__PURE__ */ new Runtime(kernel, binary);
