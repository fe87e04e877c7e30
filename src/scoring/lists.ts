// Owns the memory of the kernel's lists of winners, which assembly/scoring/lists.ts describes.

import { Block } from '../runtime/arena.js';
import { MAX_SIZE } from '../runtime/capacity.js';
import { WINNER_BYTES, kernel, runtime, type ListsAddress } from './kernel.js';
import { transfer } from './transfer.js';

/** The pool starts with room for a list of 16, and the rooms that it has had before. */
const FIRST_POOL_BYTES = 21 * WINNER_BYTES;

/** The winners of some lists end to end, as the kernel's class `Winner` lays them out. */
export class WinnerArray {
  readonly length: number;
  readonly doubles: Float64Array;
  private readonly integers: Int32Array;

  constructor(length: number) {
    this.length = length;
    this.doubles = new Float64Array(2 * length);
    this.integers = new Int32Array(this.doubles.buffer);
  }

  slotAt(index: number): number {
    return this.integers[4 * index + 2];
  }

  listAt(index: number): number {
    return this.integers[4 * index + 3];
  }

  setScore(index: number, score: number): void {
    this.doubles[2 * index] = score;
  }

  setList(index: number, id: number): void {
    this.integers[4 * index + 3] = id;
  }
}

/** The block that holds the lists. The methods do not validate their arguments. */
export class Lists extends Block<ListsAddress> {
  private readonly k: number;
  private capacity = 0;
  private poolBytes = 0;

  constructor(k: number) {
    super();
    runtime.start();
    // No list can reach a larger k.
    this.k = Math.min(k, MAX_SIZE + 1);
    this.clear();
  }

  /** Leaves one empty list, whose id is 0. */
  clear(): void {
    const address = runtime.resize(this, kernel.listsBytesFor(2, FIRST_POOL_BYTES));
    kernel.initLists(address, this.k);
    kernel.growLists(address, (this.capacity = 2), (this.poolBytes = FIRST_POOL_BYTES));
    kernel.addList(address);
  }

  locate(): ListsAddress {
    return runtime.locate(this);
  }

  /** Raises the capacity, if need be, to a total of `count` lists. */
  reserveLists(count: number): void {
    if (count > this.capacity) this.resize(2 * Math.max(this.capacity, Math.ceil(count / 2)), this.poolBytes);
  }

  /** Enlarges the pool, after a routine of the kernel has found it too small. */
  growPool(): void {
    const grown = WINNER_BYTES * Math.ceil((this.poolBytes * (this.poolBytes < 2 ** 24 ? 2 : 1.25)) / WINNER_BYTES);
    this.resize(this.capacity, Math.max(grown, kernel.wantedBytes(this.locate())));
  }

  /** Makes these lists resident together with `transfer`, which gets room for `count` winners. */
  locateWithTransfer(count: number): void {
    runtime.resize(transfer, WINNER_BYTES * Math.max(count, 1));
    if (this.address === 0) runtime.locateAll([this, transfer]);
  }

  /** Returns a copy of all `count` winners. With `byPartner`, each has the id of its list's partner as its list. */
  copyAll(count: number, byPartner: boolean): WinnerArray {
    const winners = new WinnerArray(count);
    this.locateWithTransfer(count);
    kernel.copyAll(this.address, +byPartner, transfer.address);
    winners.doubles.set(runtime.doubles.subarray(transfer.offset / 8, transfer.offset / 8 + 2 * count));
    return winners;
  }

  private resize(capacity: number, poolBytes: number): void {
    kernel.growLists(runtime.resize(this, kernel.listsBytesFor(capacity, poolBytes)), capacity, poolBytes);
    this.capacity = capacity;
    this.poolBytes = poolBytes;
  }
}
