const PAGE_BYTES = 0x10000;
const MEBIBYTE = 0x100000;
const FIRST_BUDGET = 16 * MEBIBYTE;

/** What an arena needs of a binary. */
export interface ArenaExports {
  readonly memory: WebAssembly.Memory;
  arenaStart(): number;
}

/**
 * A run of bytes that holds no pointers, so that it can be moved or parked between calls.
 * The arena keeps resident blocks alive, so a block must never refer to a user's keys, values or callbacks.
 */
export class Block {
  /** As Wasm takes it: a signed 32-bit integer, negative past 2 GiB. 0 while the block is not resident. */
  address = 0;
  bytes = 0;
  /** While above 0, the block stays where it is. */
  pins = 0;
  /** Its place in the arena's list. */
  index = -1;
  /** The contents while the block is not resident. Never written to, so clones may share it. */
  parked: Uint8Array | undefined = undefined;
  /** Whether it is parked for lack of room, and not as a new clone. */
  isEvicted = false;
}

/**
 * Hands out linear memory as a cache. Finalizers cannot free anything inside a synchronous loop, so before memory grows
 * past a budget, blocks are parked in buffers that only their owners refer to, and ordinary garbage collection frees
 * the abandoned ones. A block comes back on its next use, and the budget rises to twice what keeps coming back.
 *
 * Any call that makes a block resident may move every unpinned block and replace the views.
 */
export class Arena {
  #memory!: WebAssembly.Memory;
  #start = 0;
  /** Resident blocks by rising address, with gaps where one has left. The last is never a gap. */
  #blocks: (Block | undefined)[] = [];
  #residentBytes = 0;
  #budget = FIRST_BUDGET;
  /** The bytes that have come back since blocks were last parked. */
  #returned = 0;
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

  get blocks(): Block[] {
    return this.#blocks.filter((block) => block !== undefined);
  }

  /** The address of a block that has a size, bringing it back if it is parked. */
  locate(block: Block, method: string): number {
    return block.address || this.resize(block, block.bytes, method);
  }

  /**
   * Makes a block resident with a new size, a multiple of 16, and returns its address. It keeps its contents, and
   * any further bytes are arbitrary. If memory runs out, this throws and no block has changed.
   */
  resize(block: Block, bytes: number, method: string): number {
    if (bytes > block.bytes || block.address === 0) {
      if (this.#placeFor(block) + bytes > this.bytes.length) this.#makeRoom(block, bytes, method);
      const place = this.#placeFor(block);
      if (block.parked) {
        this.bytes.set(block.parked.subarray(0, bytes), place);
        if (block.isEvicted) this.#returned += block.bytes;
      } else {
        this.#move(block, place);
      }
      this.release(block);
      block.address = place | 0;
      block.index = this.#blocks.push(block) - 1;
    }
    this.#residentBytes += bytes - block.bytes;
    block.bytes = bytes;
    return block.address;
  }

  /** Leaves a block with no size, and its memory free. */
  release(block: Block): void {
    if (block.address !== 0) {
      const blocks = this.#blocks;
      blocks[block.index] = undefined;
      while (blocks.length > 0 && blocks[blocks.length - 1] === undefined) blocks.pop();
      this.#residentBytes -= block.bytes;
    }
    block.address = block.bytes = 0;
    block.parked = undefined;
    block.isEvicted = false;
  }

  /** Gives the empty `target` the contents of `source`. */
  copy(source: Block, target: Block): void {
    target.parked = source.address === 0 ? source.parked : this.#contents(source);
    target.bytes = source.bytes;
  }

  #contents({ address, bytes }: Block): Uint8Array {
    return this.bytes.slice(address >>> 0, (address >>> 0) + bytes);
  }

  #move(block: Block, place: number): void {
    const from = block.address >>> 0;
    if (from !== 0 && from !== place) this.bytes.copyWithin(place, from, from + block.bytes);
  }

  /** The last block grows in place; any other goes behind it. */
  #placeFor(block?: Block): number {
    const last = this.#blocks.at(-1);
    return last ? (last.address >>> 0) + (last === block ? 0 : last.bytes) : this.#start;
  }

  #makeRoom(block: Block, bytes: number, method: string): void {
    const end = (): number => this.#placeFor(block) + bytes;
    const used = this.#placeFor() - this.#start;
    if (used - this.#residentBytes > used / 16) this.#compact();
    if (end() <= this.bytes.length) return;

    this.#budget = Math.max(this.#budget, 2 * (this.#returned + (block.isEvicted ? bytes : 0)));
    if (end() <= this.#budget && this.#grow(end())) return;
    this.#parkAllBut(block);
    if (!this.#grow(end())) {
      throw new RangeError(
        `${method}: WebAssembly memory cannot grow to ${Math.ceil(end() / MEBIBYTE)} MiB. Nothing has changed; hold less at a time.`,
      );
    }
  }

  #parkAllBut(kept: Block): void {
    this.#returned = 0;
    for (const block of this.blocks) {
      if (block === kept || block.pins > 0) continue;
      const parked = this.#contents(block);
      this.release(block);
      block.parked = parked;
      block.isEvicted = true;
      block.bytes = parked.length;
    }
    this.#compact();
  }

  /** Slides the unpinned blocks down over the gaps. */
  #compact(): void {
    const blocks = this.blocks;
    let place = this.#start;
    blocks.forEach((block, index) => {
      if (block.pins === 0) {
        this.#move(block, place);
        block.address = place | 0;
      }
      block.index = index;
      place = (block.address >>> 0) + block.bytes;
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
