import binary from '../../build/release/core.js';
import { Arena, type ArenaExports } from '../runtime/arena.js';
import { compile, instantiate } from '../runtime/load.js';

/** What a write did, as in assembly/heap/indexed-heap.ts. A const enum, since engines do not fold imported constants. */
export const enum Outcome {
  NotReady = -1,
  Unchanged = 0,
  Moved = 1,
  Inserted = 2,
}

/** The exports of assembly/core. `heap` is the address of a block. An id is a slot, unless the heap is hashed. */
interface Kernel extends ArenaExports {
  readonly WINDOW: WebAssembly.Global;
  readonly WINDOW_ENTRIES: WebAssembly.Global;
  bytesFor(capacity: number, slots: number, isHashed: number): number;
  init(heap: number, flags: number): void;
  /** Each needs the block to have its new size already. */
  grow(heap: number, capacity: number, slots: number): void;
  growHashed(heap: number, capacity: number, slots: number, seed: number): void;
  sizeOf(heap: number): number;
  /** Each returns what it did. Only `putId` and `putWindow` serve a hashed heap. */
  put(heap: number, slot: number, priority: number, onlyIfBetter: number): number;
  putCompared(heap: number, slot: number, tieBreak: number): number;
  putId(heap: number, id: number, priority: number, onlyIfBetter: number): number;
  /** Needs room and stamps for all. Returns whether anything changed. */
  putWindow(heap: number, count: number): number;
  /** NaN for an absent id. */
  priorityOf(heap: number, id: number): number;
  remove(heap: number, id: number): number;
  /** Each needs enough entries. `pop` does not serve a hashed heap. */
  peek(heap: number): number;
  peekPriority(heap: number): number;
  pop(heap: number): number;
  popId(heap: number): number;
  popWindow(heap: number, count: number): void;
  /** `lift` orders the best entries, `readLifted` copies them to the window in turn, and `lower` must follow. */
  lift(heap: number, count: number): void;
  readLifted(heap: number, count: number, firstRank: number): void;
  lower(heap: number): void;
  stampsLeft(heap: number): number;
  /** `lower` must follow. */
  renewStamps(heap: number): void;
  /** The highest id + 1, or Infinity if one is negative. */
  idSpan(heap: number): number;
  /** For undoing: save a cell, write it back, and then `rebuild`. */
  stampOf(heap: number, slot: number): number;
  writeCell(heap: number, slot: number, priority: number, stamp: number): void;
  rebuild(heap: number): void;
}

/** Whether the entry in slot `later` goes strictly ahead of the one in `earlier`. */
export type Overtakes = (later: number, earlier: number) => boolean;

// All are set by `start`. The exports become the prototype of a constant, which lets engines inline the calls.
export const kernel = {} as Kernel;
export let arena: Arena;
export let windowEntries: number;
/** Where the window's ids and priorities lie in `arena.doubles`. */
export let windowIds: number;
export let windowPriorities: number;

let overtakes: Overtakes | undefined;

/** Sets the comparator that the kernel calls, and returns the one to put back afterwards. */
export function swapComparator(next: Overtakes | undefined): Overtakes | undefined {
  const previous = overtakes;
  overtakes = next;
  return previous;
}

export function start(): void {
  if (arena) return;
  const comparator = { overtakes: (later: number, earlier: number): number => +overtakes!(later, earlier) };
  Object.setPrototypeOf(kernel, instantiate(compile(binary), { comparator }));
  windowEntries = kernel.WINDOW_ENTRIES.value as number;
  windowIds = (kernel.WINDOW.value as number) / Float64Array.BYTES_PER_ELEMENT;
  windowPriorities = windowIds + windowEntries;
  arena = new Arena(kernel);
}
