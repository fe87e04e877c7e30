// What a careful user writes in place of a PriorityMap: a Map beside an indexed binary heap on typed arrays.

/**
 * Near the root, adding the result of a comparison beats a branch that cannot be predicted. Further down the branch
 * wins, since the processor then starts on the next cache miss early.
 */
const CACHED_POSITIONS = 16384;

/**
 * The Map gives each key a small id, and `positions` says where each id lies in the heap. Priorities lie in heap order,
 * so a sift reads no other array unless two tie. Ties leave first in, first out. A key leaves the Map with its entry.
 */
export class MapAndBinaryHeap<K> {
  size = 0;
  private readonly idsByKey = new Map<K, number>();
  /** This and the next two are indexed by id. */
  private readonly keys: (K | undefined)[] = [];
  private positions = new Int32Array(16);
  private stamps = new Float64Array(16);
  /** This and `priorities` are in heap order. The elements of this from `size` on are the free ids. */
  private ids = Int32Array.from({ length: 16 }, (_, id) => id);
  private priorities = new Float64Array(16);
  private stamp = 0;

  set(key: K, priority: number): void {
    let id = this.idsByKey.get(key);
    if (id === undefined) {
      if (this.size === this.ids.length) this.grow();
      id = this.ids[this.size];
      this.idsByKey.set(key, id);
      this.keys[id] = key;
      this.stamps[id] = ++this.stamp;
      return this.siftUp(this.size++, id, priority);
    }
    const position = this.positions[id];
    const present = this.priorities[position];
    if (priority === present) return;
    this.stamps[id] = ++this.stamp;
    if (priority < present) this.siftUp(position, id, priority);
    else this.siftDown(position, id, priority);
  }

  delete(key: K): void {
    const id = this.idsByKey.get(key);
    if (id !== undefined) this.removeAt(this.positions[id]);
  }

  /** Precondition of this and `pop`: the heap is not empty. */
  peekPriority(): number {
    return this.priorities[0];
  }

  pop(): K {
    return this.removeAt(0);
  }

  private removeAt(position: number): K {
    const { ids, priorities } = this;
    const id = ids[position];
    const key = this.keys[id]!;
    this.idsByKey.delete(key);
    this.keys[id] = undefined;
    const last = --this.size;
    if (position < last) {
      if (this.precedes(priorities[last], ids[last], position)) this.siftUp(position, ids[last], priorities[last]);
      else this.siftDown(position, ids[last], priorities[last]);
    }
    ids[last] = id;
    return key;
  }

  /** Whether the entry of `id` leaves before the one at `position`. */
  private precedes(priority: number, id: number, position: number): boolean {
    const other = this.priorities[position];
    return priority < other || (priority === other && this.stamps[id] < this.stamps[this.ids[position]]);
  }

  private siftUp(position: number, id: number, priority: number): void {
    const { ids, priorities, positions } = this;
    while (position > 0) {
      const parent = (position - 1) >> 1;
      if (!this.precedes(priority, id, parent)) break;
      priorities[position] = priorities[parent];
      positions[(ids[position] = ids[parent])] = position;
      position = parent;
    }
    priorities[position] = priority;
    positions[(ids[position] = id)] = position;
  }

  private siftDown(position: number, id: number, priority: number): void {
    const { ids, priorities, positions, size } = this;
    for (let child = 2 * position + 1; child < size; child = 2 * position + 1) {
      if (child + 1 < size) {
        const left = priorities[child];
        const right = priorities[child + 1];
        if (left === right) child += +(this.stamps[ids[child + 1]] < this.stamps[ids[child]]);
        else if (child < CACHED_POSITIONS) child += +(right < left);
        else if (right < left) child++;
      }
      if (this.precedes(priority, id, child)) break;
      priorities[position] = priorities[child];
      positions[(ids[position] = ids[child])] = position;
      position = child;
    }
    priorities[position] = priority;
    positions[(ids[position] = id)] = position;
  }

  private grow(): void {
    const { size, ids, priorities, positions, stamps } = this;
    (this.ids = new Int32Array(2 * size)).set(ids);
    (this.priorities = new Float64Array(2 * size)).set(priorities);
    (this.positions = new Int32Array(2 * size)).set(positions);
    (this.stamps = new Float64Array(2 * size)).set(stamps);
    for (let id = size; id < 2 * size; id++) this.ids[id] = id;
  }
}
