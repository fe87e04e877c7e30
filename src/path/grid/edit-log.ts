// Counts the edits of a grid, and remembers the latest for those who catch up with them later.

/** The log holds one edit for this many cells. After more edits than that, starting afresh is about as fast. */
const CELLS_PER_ENTRY = 16;
const MIN_ENTRIES = 64;

export class EditLog {
  /** The number of edits so far. */
  count = 0;
  /** The cells of the latest edits, as a ring buffer. There is none until `keep` is called. */
  #cells: Int32Array | undefined = undefined;

  add(cell: number): void {
    if (this.#cells) this.#cells[this.count % this.#cells.length] = cell;
    this.count++;
  }

  /** Starts to remember the edits of a grid of this many cells, unless it does already. */
  keep(cells: number): void {
    this.#cells ??= new Int32Array(Math.max(Math.ceil(cells / CELLS_PER_ENTRY), MIN_ENTRIES));
  }

  /**
   * Returns the cell of each edit after the first `count`, or `undefined` if those are too many to remember.
   * Precondition: `keep` was called before any of them.
   */
  since(count: number): number[] | undefined {
    const cells = this.#cells!;
    if (this.count - count > cells.length) return undefined;
    const edited: number[] = [];
    for (let edit = count; edit < this.count; edit++) edited.push(cells[edit % cells.length]);
    return edited;
  }
}
