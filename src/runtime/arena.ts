// Allocates the linear memory of a Wasm binary in movable blocks, which users never have to free.

import { PAGE_BYTES } from './capacity.js';

const MEBIBYTE = 0x100000;
/** The arena sweeps, which means that it looks for unused blocks, each time that this many new bytes were allocated. */
const SWEEP_BYTES = 4 * MEBIBYTE;

/** What an arena needs of a binary. */
export interface ArenaExports {
  readonly memory: WebAssembly.Memory;
  arenaStart(): number;
}

/**
 * A range of bytes that holds no pointers, so that it can be moved between calls. A block is "resident" while it lies
 * in Wasm memory, and "parked" while its contents lie in a JavaScript buffer instead.
 *
 * The arena keeps resident blocks alive, so a block must never refer to a user's keys, values or callbacks. `Address`
 * is the address type of the kernel's class that the block holds.
 */
export class Block<Address extends number = number> {
  /**
   * The address to pass to Wasm: a signed 32-bit integer, so negative past 2 GiB. It is 0 if the block must be located
   * first, either because it is not resident or because a sweep wants to see its next use.
   */
  address = 0 as Address;
  /** The byte offset of the block in Wasm memory, which is never negative, or 0 if it is not resident. */
  offset = 0;
  /** The size of the block, whether it is resident or parked. */
  bytes = 0;
  /** While above 0, the block is not parked. It may still move. */
  pins = 0;
  /** The index of a resident block in the arena's list. */
  index = -1;
  /**
   * The contents of a parked block, which are empty if it was blank. They are never written to, so clones may share
   * them.
   */
  parked: Uint8Array | undefined = undefined;
  /** The arena's count of sweeps at the block's last use, or -1 for a clone that has not been used yet. */
  usedAt = 0;
  /**
   * How many extra sweeps the block may stay resident while unused. When a parked block comes back, this becomes twice
   * the time that it lay unused, so that a block in periodic use stops being parked.
   */
  extraIdleSweeps = 0;

  /** Whether the owner can recreate the contents of this resident block, so that parking need not copy them. */
  isBlank(): boolean {
    return false;
  }
}

/**
 * Treats linear memory as a cache. Finalizers cannot free anything inside a synchronous loop, so unused blocks are
 * parked in buffers that only their owners refer to, and ordinary garbage collection frees the abandoned ones. A block
 * becomes resident again on its next use.
 *
 * Time is counted in sweeps, and only newly allocated bytes cause a sweep, so blocks that are used in turn never park
 * each other. A sweep sets each `address` to 0. The next use of a block then goes through `resize`, which records it,
 * and all other uses cost nothing. A block is parked once about its own size in new bytes has been allocated since its
 * last use, so copying it costs no more than those allocations did.
 *
 * Any call that makes a block resident may move every other block, clear its address, and replace the views of memory.
 */
export class Arena {
  #memory!: WebAssembly.Memory;
  #start = 0;
  /** The resident blocks in address order, with `undefined` where one has left. The last element is always a block. */
  #blocks: (Block | undefined)[] = [];
  #residentBytes = 0;
  /** The bytes allocated since the last sweep, less those released. */
  #newBytes = 0;
  #sweeps = 0;
  /**
   * This and the next three are views of all memory. Growth detaches them, so read them again after any call that may
   * allocate.
   */
  bytes!: Uint8Array;
  words!: Uint32Array;
  floats!: Float32Array;
  doubles!: Float64Array;

  /** Attaches the arena to the memory of an instance. It must be called before any other method. */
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

  /** Stores whole numbers as 32-bit words, from an address on. */
  writeWords(address: number, values: readonly number[]): void {
    const { words } = this;
    for (let index = 0, word = address >>> 2; index < values.length; index++) words[word + index] = values[index];
  }

  /** Copies an array to an address. */
  write(address: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address >>> 0);
  }

  /** A new array of the resident blocks, in address order. */
  get blocks(): Block[] {
    return this.#blocks.filter((block) => block !== undefined);
  }

  /** Returns the address of a block, and makes it resident if it is parked. Precondition: its size is not 0. */
  locate<Address extends number>(block: Block<Address>): Address {
    return block.address || this.resize(block, block.bytes);
  }

  /**
   * Makes all of `blocks` resident at once, except those of size 0. Their addresses hold until any block is resized.
   */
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
    // The first use of a clone counts as an allocation. The return of any other parked block does not.
    const isClone = block.parked !== undefined && block.usedAt < 0;
    if (block.parked && !isClone) block.extraIdleSweeps = 2 * (this.#sweeps - block.usedAt);
    block.usedAt = this.#sweeps;
    if (this.#newBytes > SWEEP_BYTES && (bytes > block.bytes || isClone)) this.#sweep(block);
    if (bytes > block.bytes || block.offset === 0) this.#makeResident(block, bytes);
    this.#newBytes = Math.max(this.#newBytes + bytes - (isClone ? 0 : block.bytes), 0);
    this.#residentBytes += bytes - block.bytes;
    block.bytes = bytes;
    block.usedAt = this.#sweeps;
    return (block.address = (block.offset | 0) as Address);
  }

  /** Frees the memory of a block, and sets its size to 0. */
  release(block: Block): void {
    if (block.offset !== 0) this.#newBytes = Math.max(this.#newBytes - block.bytes, 0);
    this.#unlist(block);
    block.bytes = 0;
    block.parked = undefined;
  }

  /** Gives the empty `target` the contents of `source`. The target starts out parked. */
  copy(source: Block, target: Block): void {
    target.parked = source.parked ?? this.#contents(source);
    target.bytes = source.bytes;
    target.usedAt = -1;
  }

  #contents(block: Block): Uint8Array {
    return this.bytes.slice(block.offset, block.offset + (block.isBlank() ? 0 : block.bytes));
  }

  #unlist(block: Block): void {
    if (block.offset === 0) return;
    const blocks = this.#blocks;
    blocks[block.index] = undefined;
    while (blocks.length > 0 && blocks[blocks.length - 1] === undefined) blocks.pop();
    this.#residentBytes -= block.bytes;
    block.address = block.offset = 0;
  }

  #move(block: Block, offset: number): void {
    if (block.offset !== offset) this.bytes.copyWithin(offset, block.offset, block.offset + block.bytes);
    block.offset = offset;
    if (block.address !== 0) block.address = offset | 0;
  }

  /** The offset just past the last resident block. */
  get #end(): number {
    const last = this.#blocks.at(-1);
    return last ? last.offset + last.bytes : this.#start;
  }

  /**
   * Whether a block should grow where it is, by shifting the later blocks up. It does if that copies no more bytes than
   * moving the block to the end would.
   */
  #growsInPlace({ offset, bytes }: Block): boolean {
    return offset !== 0 && this.#end - offset <= 2 * bytes;
  }

  /**
   * Makes a block resident with room for `bytes`, without changing `block.bytes`. If memory cannot grow, it parks every
   * other unpinned block and tries once more.
   */
  #makeResident(block: Block, bytes: number): void {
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
        if (other) this.#move(other, other.offset + bytes - block.bytes);
      }
      return;
    }
    const offset = this.#end;
    if (block.parked) this.bytes.set(block.parked.subarray(0, bytes), offset);
    else if (block.offset !== 0) this.#move(block, offset);
    this.#unlist(block);
    block.parked = undefined;
    block.offset = offset;
    block.index = blocks.push(block) - 1;
    this.#residentBytes += block.bytes;
  }

  /** Advances the count of sweeps, and parks the blocks that have been unused for long enough, but never `kept`. */
  #sweep(kept: Block): void {
    const before = this.#sweeps;
    this.#sweeps += Math.floor(this.#newBytes / SWEEP_BYTES);
    this.#newBytes = 0;
    for (const block of this.blocks) {
      if (block.address !== 0 || block === kept || block.pins > 0) block.usedAt = this.#sweeps;
      else if (before - block.usedAt >= block.extraIdleSweeps + Math.floor(block.bytes / SWEEP_BYTES)) {
        this.#park(block);
      }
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
    let offset = this.#start;
    blocks.forEach((block, index) => {
      this.#move(block, offset);
      block.index = index;
      offset += block.bytes;
    });
    this.#blocks = blocks;
  }

  /**
   * Grows memory to at least `end` bytes, and returns whether it could. Each growth costs the engine a new buffer, so
   * it first asks for a little more than it needs.
   */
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
