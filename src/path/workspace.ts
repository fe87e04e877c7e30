// Manages the Wasm memory that a search works in: its heap, its node records and its scratch space.

import { Block } from '../runtime/arena.js';
import {
  PAGE_RECORDS,
  Status,
  kernel,
  runtime,
  type DenseNodesAddress,
  type QueryAddress,
  type SparseNodesAddress,
} from './kernel.js';

type NodesAddress = DenseNodesAddress & SparseNodesAddress;

/** A limit on expansions that no search reaches, for searches that are to run to their end. */
export const MAX_EXPANSIONS = 2 ** 30 - 1;

const INITIAL_CAPACITY = 256;
const MIN_SPARSE_RECORDS = 1024;

/** `releaseIfLarge` frees a workspace that has more bytes of records, or of scratch space, than this. */
const MAX_KEPT_BYTES = 2 ** 23;

/** Whether a block has a valid address, or is empty and needs none. */
function isLocated({ address, bytes }: Block): boolean {
  return address !== 0 || bytes === 0;
}

/**
 * The memory that a search works in. An id is a cell of a grid or a node of a graph. A parameter `blocks` lists the
 * blocks of the grid or graph that is being searched, with the map itself first.
 */
export class Workspace {
  /** The kernel's `Search` object, which may be a whole `Query`, with its ring and its heap. */
  readonly search = new Block<QueryAddress>();
  /** The records of the nodes that the search has reached. */
  readonly nodes = new Block<NodesAddress>();
  /** Space for results, and for any other temporary arrays. */
  readonly scratch = new Block();
  /** Whether `nodes` grows with what is explored. Otherwise it has a record for every id. */
  readonly isSparse: boolean;
  /** The number of entries that the heap in `search` has room for. */
  #capacity = INITIAL_CAPACITY;
  /** The bytes that `search` has for the goals and the overlay of a query. */
  #extraBytes = 0;
  #recordCount = 0;

  constructor(isSparse: boolean) {
    this.isSparse = isSparse;
  }

  /** How many nodes the table has room for. */
  get recordCount(): number {
    return this.#recordCount;
  }

  /** Makes all the blocks resident at once. Their addresses then hold until a block is resized. */
  locate(blocks: Block[]): void {
    const { search, nodes, scratch } = this;
    if (blocks.every(isLocated) && isLocated(search) && isLocated(nodes) && isLocated(scratch)) return;
    runtime.locateAll([...blocks, nodes, search, scratch]);
  }

  /**
   * Makes `map` resident, and frees this workspace if the arena has parked part of it. Its contents are no longer
   * needed, and bringing them back might not fit beside `map`.
   */
  dropIfParked(map: Block): void {
    runtime.locate(map);
    if (this.nodes.parked || this.scratch.parked) this.release();
  }

  /**
   * Starts a search that has no sources yet, and makes all the blocks resident. It has room for nodes among `idCount`
   * ids, which is 0 for a search that needs only its heap. A query passes its `queryBytesFor` as `extraBytes`.
   */
  start(blocks: Block[], idCount: number, sourceCount: number, maxCost = Infinity, extraBytes = 0): void {
    this.dropIfParked(blocks[0]);
    const capacity = Math.max(this.#capacity, sourceCount);
    this.#reserve(this.search, kernel.searchBytesFor(extraBytes, capacity));
    this.#capacity = capacity;
    this.#extraBytes = extraBytes;
    if (this.isSparse) {
      let count = MIN_SPARSE_RECORDS;
      while (count < Math.min(PAGE_RECORDS * sourceCount, idCount + PAGE_RECORDS)) count *= 2;
      this.#reserve(this.nodes, kernel.sparseNodesBytesFor(count));
      kernel.initSparseNodes(runtime.locate(this.nodes), count);
      this.#recordCount = count;
    } else if (idCount > this.#recordCount) {
      kernel.initDenseNodes(runtime.resize(this.nodes, kernel.denseNodesBytesFor(idCount)), idCount);
      this.#recordCount = idCount;
    }
    this.locate(blocks);
    if (!this.isSparse && idCount > 0) kernel.resetDenseNodes(this.nodes.address);
    kernel.startSearch(this.search.address, extraBytes, capacity, maxCost);
  }

  /** Returns the address of at least `words` 32-bit words of scratch space. */
  reserveScratch(blocks: Block[], words: number): number {
    this.#reserve(this.scratch, 16 * Math.ceil(words / 4));
    this.locate(blocks);
    return this.scratch.address;
  }

  #reserve(block: Block, bytes: number): void {
    if (bytes > block.bytes) runtime.resize(block, bytes);
  }

  /**
   * Calls `proceed` until it returns a status other than NeedsHeap or NeedsNodes, and returns that status. Between the
   * calls, it grows the heap or the table of nodes as asked.
   */
  run(blocks: Block[], proceed: () => Status): Status {
    for (;;) {
      this.locate(blocks);
      const status = proceed();
      if (!this.growFor(status)) return status;
    }
  }

  /** Grows the heap or the table of nodes if the status asks for that, and returns whether it did. */
  growFor(status: Status): boolean {
    if (status === Status.NeedsHeap) this.#growHeap();
    else if (status === Status.NeedsNodes) this.#growNodes();
    else return false;
    return true;
  }

  #growHeap(): void {
    const capacity = 2 * this.#capacity;
    this.#reserve(this.search, kernel.searchBytesFor(this.#extraBytes, capacity));
    kernel.growHeap(this.search.address, capacity);
    this.#capacity = capacity;
  }

  #growNodes(): void {
    const count = 2 * this.#recordCount;
    this.#reserve(this.nodes, kernel.sparseNodesBytesFor(count));
    kernel.growSparseNodes(this.nodes.address);
    this.#recordCount = count;
  }

  /** Returns the cost of each id in the last search. Precondition: the workspace is not sparse. */
  readCosts(idCount: number): Float64Array {
    const costs = new Float64Array(idCount);
    for (let first = 0; first < idCount; first += runtime.windowLength) {
      const count = Math.min(runtime.windowLength, idCount - first);
      kernel.readCosts(runtime.locate(this.nodes), first, count);
      costs.set(runtime.doubles.subarray(runtime.window, runtime.window + count), first);
    }
    return costs;
  }

  /** Collects `count` 32-bit words, which `fill` writes to the transfer window one chunk at a time. */
  readWords(count: number, fill: (first: number, count: number) => void): Int32Array {
    const words = new Int32Array(count);
    for (let first = 0; first < count; first += 2 * runtime.windowLength) {
      const length = Math.min(2 * runtime.windowLength, count - first);
      fill(first, length);
      words.set(new Int32Array(runtime.words.buffer, 8 * runtime.window, length), first);
    }
    return words;
  }

  /** Frees the memory when a map of `idCount` ids is disposed, unless it was sized for a larger map. */
  releaseFor(idCount: number): void {
    if (idCount >= this.#recordCount) this.release();
  }

  releaseIfLarge(): void {
    if (Math.max(this.nodes.bytes, this.scratch.bytes) > MAX_KEPT_BYTES) this.release();
  }

  release(): void {
    for (const block of [this.scratch, this.nodes, this.search]) runtime.release(block);
    this.#recordCount = 0;
    this.#capacity = INITIAL_CAPACITY;
  }
}

/** The workspace of the searches that finish within one call. They run none of the user's code, so no two overlap. */
export const sharedWorkspace: Workspace = /* @__PURE__ */ new Workspace(false);
