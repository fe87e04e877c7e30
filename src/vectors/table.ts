import { canonicalKey } from '../common/keys.js';
import type { NumberArray } from '../common/numbers.js';
import { Block } from '../runtime/arena.js';
import { GROUP_ROWS, kernel, runtime, type GroupAddress, type Metric, type RowsAddress } from './kernel.js';

/** Just under what V8's Map holds, and what leaves a search room in Wasm's 4 GiB. */
const MOST_ROWS = 16_000_000;
const MOST_BYTES = 3.5 * 2 ** 30;
/** Vectors are large, so spare rows and deleted ones are each kept to about this share. */
const SPARE_SHARE = 1 / 32;
const LEAST_SPARE = 16;
/** A search should not mostly go over deleted rows. */
const MOST_DELETED_SHARE = 1 / 4;

export const DELETED: unique symbol = Symbol();

/**
 * Keys and their vectors, in rows that are in the order in which the keys were added. A deleted row stays until the
 * rows are closed up. Arguments are not checked.
 */
export class Table<K> {
  readonly dimensions: number;
  readonly metric: Metric;
  /** The most vectors that it can hold. */
  readonly limit: number;
  readonly rows = new Block<RowsAddress>();
  readonly groups = new Block<GroupAddress>();
  /** By row. */
  keys: (K | typeof DELETED)[] = [];
  size = 0;
  /** A deleted key that is no object stays, with the row -1: V8's Map slows down for one that keeps coming back. */
  #rowsByKey = new Map<K, number>();
  #capacity = 0;

  constructor(dimensions: number, metric: Metric) {
    runtime.start();
    this.dimensions = dimensions;
    this.metric = metric;
    const groupBytes = kernel.rowsBytesFor(dimensions, GROUP_ROWS) + kernel.groupsBytesFor(dimensions, GROUP_ROWS);
    this.limit = Math.min(MOST_ROWS, GROUP_ROWS * Math.floor(MOST_BYTES / groupBytes));
  }

  /** -1 for an absent key. */
  rowOf(key: K): number {
    return this.#rowsByKey.get(key) ?? -1;
  }

  /** A view, valid until any block is next located. */
  floatsOf(row: number): Float32Array {
    const start = kernel.floatsOf(runtime.locate(this.rows), row) >>> 2;
    return runtime.floats.subarray(start, start + this.dimensions);
  }

  /** Makes room for `count` new keys, and locates both blocks. Precondition: they are within the limit. */
  reserve(count: number): void {
    const deleted = this.keys.length - this.size;
    const needed = (): number => this.keys.length + count;
    if (needed() > this.#capacity && (deleted >= SPARE_SHARE * this.size || needed() > this.limit)) this.#closeUp();
    if (needed() > this.#capacity) {
      const wanted = Math.max(
        needed(),
        this.#capacity * (1 + SPARE_SHARE),
        Math.min(2 * this.#capacity, this.#capacity + LEAST_SPARE),
      );
      const capacity = Math.min(GROUP_ROWS * Math.ceil(wanted / GROUP_ROWS), this.limit);
      kernel.initRows(
        runtime.resize(this.rows, kernel.rowsBytesFor(this.dimensions, capacity)),
        this.dimensions,
        this.metric,
      );
      runtime.resize(this.groups, kernel.groupsBytesFor(this.dimensions, capacity));
      this.#capacity = capacity;
    }
    this.#locate();
  }

  /** Precondition: `reserve` has made room, and `vector` is checked. */
  write(key: K, vector: NumberArray): void {
    let row = this.rowOf(key);
    if (row < 0) {
      this.#rowsByKey.set(key, (row = this.keys.length));
      this.keys.push(canonicalKey(key));
      this.size++;
    }
    runtime.floats.set(vector, kernel.floatsOf(this.rows.address, row) >>> 2);
    kernel.encodeRow(this.rows.address, this.groups.address, row);
  }

  delete(key: K): boolean {
    const row = this.rowOf(key);
    if (row < 0) return false;
    this.#locate();
    kernel.deleteRow(this.rows.address, this.groups.address, row);
    if (Object(key) === key) this.#rowsByKey.delete(key);
    else this.#rowsByKey.set(key, -1);
    this.keys[row] = DELETED;
    if (this.keys.length - --this.size > MOST_DELETED_SHARE * this.keys.length + LEAST_SPARE) this.#closeUp();
    return true;
  }

  clear(): void {
    runtime.release(this.groups);
    runtime.release(this.rows);
    this.keys = [];
    this.#rowsByKey = new Map();
    this.size = this.#capacity = 0;
  }

  #locate(): void {
    if (!this.rows.address || !this.groups.address) runtime.locateAll([this.rows, this.groups]);
  }

  #closeUp(): void {
    if (this.keys.length === this.size) return;
    this.#locate();
    const keys: K[] = [];
    const rowsByKey = new Map<K, number>();
    this.keys.forEach((key, row) => {
      if (key === DELETED) return;
      if (row > keys.length) kernel.moveRow(this.rows.address, this.groups.address, row, keys.length);
      rowsByKey.set(key, keys.push(key) - 1);
    });
    this.keys = keys;
    this.#rowsByKey = rowsByKey;
  }
}
