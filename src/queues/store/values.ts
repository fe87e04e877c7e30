// Holds the values of a map, or the items of a queue, by slot.

/** Stands for a value that really is NaN. */
const NAN_VALUE = {};

/**
 * A number that is its own priority is not stored, since the heap has it. Its slot is a "gap", and holds NaN, as a
 * vacant slot does. NaN is never a priority, keeps nothing alive, and lets the engine keep an array of numbers unboxed.
 */
export class Values<V> {
  /** Whether some entry may have a gap, or `NAN_VALUE`. Until then, no priority is needed to read a value. */
  hasGaps: boolean;
  array: unknown[];

  /** `sample` is a value like those to come. V8 stores to an array fastest if it has the right kind from the start. */
  constructor(hasGaps: boolean, sample: unknown) {
    this.hasGaps = hasGaps;
    this.array = typeof sample === 'number' ? [NaN] : [undefined];
    this.array[0] = NaN;
  }

  /** Returns the value of a slot whose entry has this priority. */
  get(slot: number, priority: unknown): V {
    if (this.hasGaps === false) return this.array[slot] as V;
    const value = slot < this.array.length ? this.array[slot] : NaN;
    return (Number.isNaN(value) ? priority : value === NAN_VALUE ? NaN : value) as V;
  }

  set(slot: number, value: V, priority: unknown): void {
    const { array } = this;
    // Writing far past the end would make the engine turn the array into a dictionary.
    while (array.length < slot) array.push(NaN);
    array[slot] = typeof value === 'number' ? this.encode(value, priority) : value;
  }

  delete(slot: number): void {
    if (slot < this.array.length) this.array[slot] = NaN;
  }

  clone(): Values<V> {
    return Object.assign(new Values<V>(this.hasGaps, 0), { array: this.array.slice() });
  }

  private encode(value: number, priority: unknown): unknown {
    if (value === value && !Object.is(value, priority)) return value;
    this.hasGaps = true;
    return value === value ? NaN : NAN_VALUE;
  }
}
