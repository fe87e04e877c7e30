// Holds the values of a map, or the items of a queue, by slot.

/** Stands for a value that really is NaN. */
const NAN_VALUE = {};

/** Whether a value is the same as its priority, as `Object.is` would say. A priority is never NaN. */
export function isOwnPriority(value: unknown, priority: unknown): boolean {
  return value === priority && (value !== 0 || Object.is(value, priority));
}

/**
 * A value that is its own priority is not stored, since the heap has it. Its slot holds NaN, and so does a vacant one.
 * NaN is never a priority, keeps nothing alive, and lets the engine keep an array of numbers unboxed.
 */
export class Values<V> {
  /** Whether the value of some entry may be its priority. */
  hasGaps: boolean;
  private readonly values: unknown[];

  constructor(hasGaps: boolean, values: unknown[] = []) {
    this.hasGaps = hasGaps;
    this.values = values;
  }

  /** Returns the value of a slot whose entry has this priority. */
  get(slot: number, priority: unknown): V {
    const value = slot < this.values.length ? this.values[slot] : NaN;
    if (value !== value) return priority as V;
    return (value === NAN_VALUE ? NaN : value) as V;
  }

  set(slot: number, value: V, priority: unknown): void {
    if (isOwnPriority(value, priority)) {
      this.hasGaps = true;
      return this.delete(slot);
    }
    const { values } = this;
    // Writing far past the end would make the engine turn the array into a dictionary.
    while (values.length < slot) values.push(NaN);
    values[slot] = value === value ? value : NAN_VALUE;
  }

  delete(slot: number): void {
    if (slot < this.values.length) this.values[slot] = NaN;
  }

  take(slot: number, priority: unknown): V {
    const value = this.get(slot, priority);
    this.delete(slot);
    return value;
  }

  clone(): Values<V> {
    return new Values(this.hasGaps, this.values.slice());
  }
}
