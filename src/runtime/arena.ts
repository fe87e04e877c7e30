import { PAGE_BYTES } from './capacity.js';

const MEBIBYTE = 0x100000;
/** A sweep comes each time that the resident blocks have grown by this much. */
const SWEEP_BYTES = 4 * MEBIBYTE;

/** What an arena needs of a binary. */
export interface ArenaExports {
  readonly memory: WebAssembly.Memory;
  arenaStart(): number;
}

/**
 * A run of bytes that holds no pointers, so that it can be moved or parked between calls.
 * The arena keeps resident blocks alive, so a block must never refer to a user's keys, values or callbacks.
 * `Address` names the kernel's class for what it holds.
 */
export class Block<Address extends number = number> {
  /** As Wasm takes it: a signed 32-bit integer, negative past 2 GiB. 0 if the block must be located first. */
  address = 0 as Address;
  /** Where it lies, or 0 if it is not resident. */
  place = 0;
  bytes = 0;
  /** While above 0, the block is not parked. It may still move. */
  pins = 0;
  /** Its place in the arena's list. */
  index = -1;
  /** The contents while the block is not resident; empty if it was blank. Never written to, so clones may share it. */
  parked: Uint8Array | undefined = undefined;
  /** The number of sweeps before its last use, or -1 for a clone that has had none. */
  usedAt = 0;
  /** It may lie unused for this many sweeps more than its size allows, since it has come back after half as many. */
  patience = 0;

  /** Whether a resident block holds nothing that its owner could not write again. Its contents are then not kept. */
  isBlank(): boolean {
    return false;
  }
}

/**
 * Hands out linear memory as a cache. Finalizers cannot free anything inside a synchronous loop, so blocks that lie
 * unused are parked in buffers that only their owners refer to, and ordinary garbage collection frees the abandoned
 * ones. A block comes back on its next use.
 *
 * Time is counted in sweeps, and only new bytes bring on a sweep, so blocks that take turns never park each other.
 * A sweep clears each `address`, which makes the next use show at no cost to the others. A block is parked once about
 * its own size in new bytes has come since its last use, so copying costs no more than making those did.
 *
 * Any call that makes a block resident may move every other, clear its address, and replace the views.
 */
export class Arena {
  #memory!: WebAssembly.Memory;
  #start = 0;
  /** Resident blocks by rising place, with gaps where one has left. The last is never a gap. */
  #blocks: (Block | undefined)[] = [];
  #residentBytes = 0;
  /** The bytes made since the last sweep, less those released. */
  #newBytes = 0;
  #sweeps = 0;
  /** All of memory. Growth detaches a view, so read these afresh after any call that may allocate. */
  bytes!: Uint8Array;
  words!: Uint32Array;
  floats!: Float32Array;
  doubles!: Float64Array;

  /** Must come before any other use. */
  open(exports: ArenaExports): void {
    this.#memory = exports.memory;
    this.#start = exports.arenaStart();
    this.#view();
  }

  #view(): void {
    const { buffer } = this.#memory;
    this.bytes = new Uint8Array(buffer);
    this.words = new Uint32Array(buffer);
    this.floats = new Float32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }

  /** Copies an array to an address. */
  write(address: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address >>> 0);
  }

  get blocks(): Block[] {
    return this.#blocks.filter((block) => block !== undefined);
  }

  /** The address of a block that has a size, bringing it back if it is parked. */
  locate<Address extends number>(block: Block<Address>): Address {
    return block.address || this.resize(block, block.bytes);
  }

  /** Makes all of `blocks` that have a size resident at once. Their addresses then hold until any block is resized. */
  locateAll(blocks: Block[]): void {
    for (const block of blocks) block.pins++;
    try {
      for (const block of blocks) if (block.parked) this.locate(block);
      for (const block of blocks) if (block.bytes > 0) this.locate(block);
    } finally {
      for (const block of blocks) block.pins--;
    }
  }

  /**
   * Makes a block resident with a new size, a multiple of 16, and returns its address. It keeps its contents, and
   * any further bytes are arbitrary. If memory runs out, this throws and no block has changed.
   */
  resize<Address extends number>(block: Block<Address>, bytes: number): Address {
    const isClone = block.parked !== undefined && block.usedAt < 0;
    if (block.parked && !isClone) block.patience = 2 * (this.#sweeps - block.usedAt);
    block.usedAt = this.#sweeps;
    if (this.#newBytes > SWEEP_BYTES && (bytes > block.bytes || isClone)) this.#sweep(block);
    if (bytes > block.bytes || block.place === 0) this.#settle(block, bytes);
    this.#newBytes = Math.max(this.#newBytes + bytes - (isClone ? 0 : block.bytes), 0);
    this.#residentBytes += bytes - block.bytes;
    block.bytes = bytes;
    block.usedAt = this.#sweeps;
    return (block.address = (block.place | 0) as Address);
  }

  /** Leaves a block with no size, and its memory free. */
  release(block: Block): void {
    if (block.place !== 0) this.#newBytes = Math.max(this.#newBytes - block.bytes, 0);
    this.#unlist(block);
    block.bytes = 0;
    block.parked = undefined;
  }

  /** Gives the empty `target` the contents of `source`. */
  copy(source: Block, target: Block): void {
    target.parked = source.parked ?? this.#contents(source);
    target.bytes = source.bytes;
    target.usedAt = -1;
  }

  #contents(block: Block): Uint8Array {
    return this.bytes.slice(block.place, block.place + (block.isBlank() ? 0 : block.bytes));
  }

  #unlist(block: Block): void {
    if (block.place === 0) return;
    const blocks = this.#blocks;
    blocks[block.index] = undefined;
    while (blocks.length > 0 && blocks[blocks.length - 1] === undefined) blocks.pop();
    this.#residentBytes -= block.bytes;
    block.address = block.place = 0;
  }

  #move(block: Block, place: number): void {
    if (block.place !== place) this.bytes.copyWithin(place, block.place, block.place + block.bytes);
    block.place = place;
    if (block.address !== 0) block.address = place | 0;
  }

  get #end(): number {
    const last = this.#blocks.at(-1);
    return last ? last.place + last.bytes : this.#start;
  }

  /** Whether a block grows where it is, by pushing those behind it up. That must move less than moving it would. */
  #growsInPlace({ place, bytes }: Block): boolean {
    return place !== 0 && this.#end - place <= 2 * bytes;
  }

  /** Makes a block resident with room for `bytes`, and leaves its size as it is. */
  #settle(block: Block, bytes: number): void {
    const end = (): number => this.#end + bytes - (this.#growsInPlace(block) ? block.bytes : 0);
    if (end() > this.bytes.length) this.#compactIfWasteful();
    if (!this.#grow(end())) {
      for (const other of this.blocks) if (other !== block && other.pins === 0) this.#park(other);
      this.#compact();
      if (!this.#grow(end())) {
        throw new RangeError(
          `keyheap: WebAssembly memory cannot grow to ${Math.ceil(end() / MEBIBYTE)} MiB. Nothing has changed; hold less at a time.`,
        );
      }
    }
    const blocks = this.#blocks;
    if (this.#growsInPlace(block)) {
      for (let index = blocks.length - 1; index > block.index; index--) {
        const other = blocks[index];
        if (other) this.#move(other, other.place + bytes - block.bytes);
      }
      return;
    }
    const place = this.#end;
    if (block.parked) this.bytes.set(block.parked.subarray(0, bytes), place);
    else if (block.place !== 0) this.#move(block, place);
    this.#unlist(block);
    block.parked = undefined;
    block.place = place;
    block.index = blocks.push(block) - 1;
    this.#residentBytes += block.bytes;
  }

  #sweep(kept: Block): void {
    const before = this.#sweeps;
    this.#sweeps += Math.floor(this.#newBytes / SWEEP_BYTES);
    this.#newBytes = 0;
    for (const block of this.blocks) {
      if (block.address !== 0 || block === kept || block.pins > 0) block.usedAt = this.#sweeps;
      else if (before - block.usedAt >= block.patience + Math.floor(block.bytes / SWEEP_BYTES)) this.#park(block);
      block.address = 0;
    }
    this.#compactIfWasteful();
  }

  #park(block: Block): void {
    block.parked = this.#contents(block);
    this.#unlist(block);
  }

  #compactIfWasteful(): void {
    const used = this.#end - this.#start;
    if (used - this.#residentBytes > used / 16) this.#compact();
  }

  /** Slides the blocks down over the gaps. */
  #compact(): void {
    const { blocks } = this;
    let place = this.#start;
    blocks.forEach((block, index) => {
      this.#move(block, place);
      block.index = index;
      place += block.bytes;
    });
    this.#blocks = blocks;
  }

  /** Each growth costs the engine a new buffer, so this asks for a little more than it needs, if that is to be had. */
  #grow(end: number): boolean {
    const length = this.bytes.length;
    if (end <= length) return true;
    for (const more of [Math.max(end - length, length / 16, MEBIBYTE), end - length]) {
      try {
        this.#memory.grow(Math.ceil(more / PAGE_BYTES));
      } catch {
        continue;
      }
      this.#view();
      return true;
    }
    return false;
  }
}
