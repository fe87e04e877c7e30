// Owns the block of Wasm memory with a value for every tile. assembly/tiles/tile-map.ts draws its layout.

import { Block } from '../runtime/arena.js';
import { disposedError, type Point } from './checks.js';
import { kernel, runtime, type TileMapAddress } from './kernel.js';

const INITIAL_BYTES = 2048;
/** The most memory that one map may need, 1 GiB. */
const MAX_BYTES = 0x4000_0000;
/** Setting tiles to 0 may split pages before it frees any, so it is allowed this much more. */
const CLEARING_BYTES = MAX_BYTES / 4;
/** The most sheets that a box may meet. It bounds the time of a box, and its slots. */
const MAX_BOX_SHEETS = 0x40_0000;

export interface Size {
  width: number;
  height: number;
  depth: number;
}

/** Returns how many squares with this side a rectangle meets, and how many of them it covers only in part. */
function squaresOf({ x, y }: Point, { width, height }: Size, side: number): [met: number, cut: number] {
  const met = (from: number, length: number): number => Math.ceil((from + length) / side) - Math.floor(from / side);
  const covered = (from: number, length: number): number =>
    Math.max(Math.floor((from + length) / side) - Math.ceil(from / side), 0);
  const all = met(x, width) * met(y, height);
  return [all, all - covered(x, width) * covered(y, height)];
}

/** The JavaScript handle of the kernel's `TileMap`. Its methods do not check their arguments. */
export class TileMap extends Block<TileMapAddress> {
  private readonly valueBytes: 1 | 8;

  constructor(valueBytes: 1 | 8) {
    super();
    runtime.start();
    this.valueBytes = valueBytes;
    this.clear();
  }

  /** Makes the block resident and returns its address. It throws if the world has been disposed. */
  locate(): TileMapAddress {
    if (this.bytes === 0) throw disposedError();
    return runtime.locate(this);
  }

  /** Sets every tile to 0. The map keeps `bytes` of its memory. */
  clear(bytes = INITIAL_BYTES): void {
    kernel.initMap(runtime.resize(this, bytes), bytes, this.valueBytes);
  }

  get({ x, y, z }: Point): number {
    return kernel.getTile(this.locate(), x, y, z);
  }

  /** `method` names the caller in the error for a map that would grow too large. */
  set(method: string, { x, y, z }: Point, value: number): void {
    while (!kernel.setTile(this.locate(), x, y, z, value)) this.reserve(method, 1, 1, 1, value === 0);
  }

  /** Sets a box of a map of bytes, to one value or to a value for each tile. It changes nothing if it throws. */
  setBox(method: string, corner: Point, size: Size, values: number | Uint8Array): void {
    const { width, height, depth } = size;
    const isUniform = typeof values === 'number';
    const [sheets, cutSheets] = squaresOf(corner, size, 64);
    const [pages, cutPages] = squaresOf(corner, size, 8);
    if (sheets * depth > MAX_BOX_SHEETS) {
      throw new RangeError(
        `${method}: the box meets ${sheets * depth} squares of 64 by 64 tiles, past the limit of ${MAX_BOX_SHEETS}. Pass a smaller one.`,
      );
    }
    const [newSheets, newPages] = isUniform ? [cutSheets, cutPages] : [sheets, pages];
    // Clearing adds no slot, and can split only the sheets that there are.
    const mostSheets = values === 0 ? kernel.sheetCountOf(this.locate()) : Infinity;
    if (mostSheets === 0) return;
    // A sheet or a page that the box covers is split too, for a moment.
    const [sheetCount, pageCount] = [
      Math.min(newSheets * depth, mostSheets),
      Math.min(newPages * depth, 64 * mostSheets),
    ];
    this.reserve(method, values === 0 ? 1 : sheets * depth, sheetCount + 1, pageCount + 1, values === 0);
    const source = new Block();
    try {
      if (!isUniform) runtime.write(runtime.resize(source, 16 * Math.ceil(values.length / 16)), values);
      runtime.locateAll([this, source]);
      for (let level = 0; level < depth; level++) {
        const [from, value] = isUniform ? [0, values] : [source.address + level * width * height, 0];
        kernel.setRectangle(this.address, corner.x, corner.y, corner.z + level, width, height, from, value);
      }
    } finally {
      runtime.release(source);
    }
    if (kernel.sheetCountOf(this.address) === 0) this.clear();
  }

  /** Makes room for this many more slots, sheets and pages. */
  reserve(method: string, slots: number, sheets: number, pages: number, isClearing = false): void {
    const needed = kernel.mapBytesFor(this.locate(), slots, sheets, pages);
    if (needed - kernel.freeBytesOf(this.address) > MAX_BYTES + (isClearing ? CLEARING_BYTES : 0)) {
      throw new RangeError(
        `${method}: the tiles would take more than 1 GiB. Nothing has changed; set those that are no longer needed to 0.`,
      );
    }
    const bytes = needed > this.bytes ? 16 * Math.ceil(Math.max(needed, 1.25 * this.bytes) / 16) : this.bytes;
    kernel.growMap(runtime.resize(this, bytes), bytes, slots);
  }
}
