// Owns the memory of a selection, which is the kernel's structure for keeping the k highest scores.

import { Block } from '../runtime/arena.js';
import { MAX_SIZE, checkSize, grownCapacity, selectionLimitFor } from '../runtime/capacity.js';
import { kernel, runtime, type SelectionAddress } from './kernel.js';

/**
 * The block of Wasm memory that holds a selection. Each score in it has a slot, an index that the caller chooses to
 * identify it. The methods do not validate their arguments.
 */
export class Selection extends Block<SelectionAddress> {
  #k = 0;
  /** When the selection holds this many scores, the kernel drops all but the best k. So it never needs more room. */
  #limit = 0;
  capacity = 0;

  constructor() {
    super();
    runtime.start();
  }

  locate(): SelectionAddress {
    return runtime.locate(this);
  }

  /** Empties the selection, and makes room for `offers` scores to be offered. A `cutoff` of NaN means none. */
  reset(k: number, cutoff: number, offers: number): void {
    checkSize(Math.min(k, offers));
    this.#k = Math.min(k, MAX_SIZE + 1);
    this.#limit = selectionLimitFor(this.#k);
    this.capacity = Math.min(offers, this.#limit);
    kernel.init(runtime.resize(this, kernel.bytesFor(this.capacity)), this.#k, this.#limit, cutoff);
    kernel.grow(this.address, this.capacity);
  }

  /** Makes room for `offers` scores, counting those that it holds. */
  reserve(offers: number): void {
    if (offers <= this.capacity || this.capacity === this.#limit) return;
    checkSize(Math.min(this.#k, offers));
    const capacity = Math.min(grownCapacity(this.capacity, offers), this.#limit);
    kernel.grow(runtime.resize(this, kernel.bytesFor(capacity)), capacity);
    this.capacity = capacity;
  }

  /** Removes the best k scores, and returns their slots, best first. The selection must be reset before further use. */
  drain(): Uint32Array {
    const selection = this.locate();
    kernel.tighten(selection);
    const slots = new Uint32Array(kernel.sizeOf(selection));
    const { words } = runtime;
    for (let end = slots.length; end > 0;) {
      const count = Math.min(end, 2 * runtime.windowLength);
      kernel.popWindow(selection, count);
      end -= count;
      for (let index = 0; index < count; index++) slots[end + index] = words[2 * runtime.window + index];
    }
    return slots;
  }
}
