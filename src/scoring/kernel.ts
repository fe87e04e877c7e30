import binary from '../../build/release/scoring.js';
import { Arena, type ArenaExports } from '../runtime/arena.js';
import { compile, instantiate } from '../runtime/load.js';

/** The exports of assembly/scoring. `selection` is the address of a block. High scores win, and a cutoff may be NaN: none. */
interface Kernel extends ArenaExports {
  readonly WINDOW: WebAssembly.Global;
  readonly WINDOW_BYTES: WebAssembly.Global;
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

// All are set by `start`, as in src/queues/kernel.ts.
export const kernel = {} as Kernel;
export let arena: Arena;
export let windowAt: number;
export let windowBytes: number;

export function start(): void {
  if (arena) return;
  Object.setPrototypeOf(kernel, instantiate(compile(binary)));
  windowAt = kernel.WINDOW.value as number;
  windowBytes = kernel.WINDOW_BYTES.value as number;
  arena = new Arena(kernel);
}
