import { LIFO, MAX_ORDER } from '../../common/options.js';
import { PairingHeap } from './pairing-heap.js';
import { Ranking, SPARSE_SHARE } from './ranking.js';
import { Slots } from './slots.js';

/** `between` orders the first this many entries, and then this share of them, before it settles for a pass over all. */
const FIRST_WALK = 16;
const WALKED_SHARE = 1 / 64;

/** Items in slots, and the slots in order, from either end. Arguments are not checked. */
export class RankedItems<T, P> {
  readonly ranking: Ranking<P>;
  readonly items = new Slots<T>();
  /** The same slots in reverse order, from the first use of the far end on. Only a cache: a failure drops it. */
  private farEnd: Ranking<P> | undefined = undefined;
  /** Within `atomically`: how to undo each step so far. */
  protected undo: (() => void)[] | undefined = undefined;

  /** Takes over `heap`, and puts a slot in place of each of its items. */
  constructor(heap: PairingHeap<T, P>) {
    const ofSlots = heap as PairingHeap<unknown, P> as PairingHeap<number, P>;
    if (heap.size > 0) ofSlots.forEach((node) => (node.item = this.items.add(node.item as T)));
    this.ranking = new Ranking(ofSlots);
  }

  /** Returns the item's slot. */
  add(item: T, priority: P): number {
    if (this.undo === undefined && this.farEnd === undefined) this.ranking.put(this.items.next, priority, false);
    else this.putAndRecord(this.items.next, priority);
    return this.items.add(item);
  }

  private putAndRecord(slot: number, priority: P): void {
    const restore = this.undo && this.ranking.save(slot);
    this.move(slot, priority, false);
    if (restore) this.undo!.push(restore, this.items.take.bind(this.items, slot));
  }

  /** As `Ranking.put`. */
  move(slot: number, priority: P, onlyIfBetter: boolean): boolean {
    const hasMoved = this.ranking.put(slot, priority, onlyIfBetter);
    if (this.farEnd === undefined) return hasMoved;
    // An object that was changed in place moves without saying so.
    const isTaken =
      hasMoved || !onlyIfBetter || (typeof priority === 'object' && priority === this.ranking.priorityOf(slot));
    if (isTaken) this.moveAtFarEnd(this.farEnd, slot);
    return hasMoved;
  }

  private moveAtFarEnd(farEnd: Ranking<P>, slot: number): void {
    try {
      farEnd.put(slot, this.ranking.priorityOf(slot)!, false);
    } catch {
      this.dropFarEnd();
    }
  }

  /** Removes and returns an item. Compares nothing. */
  take(slot: number): T {
    const item = this.items.at(slot);
    this.undo?.push(this.ranking.save(slot), () => this.items.add(item));
    this.ranking.remove(slot);
    return this.release(slot);
  }

  /** As `PairingHeap.replace`. A comparator may refuse the newcomer, and taking out never fails; nor does adding a number where one has just left. */
  replace(item: T, priority: P): T {
    const { ranking } = this;
    if (ranking.heap.comparator !== undefined) {
      const front = ranking.peek();
      this.add(item, priority);
      return this.take(front);
    }
    const front = this.release(ranking.pop());
    this.add(item, priority);
    return front;
  }

  /** Frees a slot that has left the ranking, and returns its item. */
  release(slot: number): T {
    if (this.farEnd !== undefined) this.farEnd.remove(slot);
    const item = this.items.take(slot);
    if (this.ranking.size === 0 && this.undo === undefined) this.items.rewind();
    return item;
  }

  /** The slot that would leave last. Precondition: there is an entry. */
  last(): number {
    if (!this.farEnd) {
      const { ranking } = this;
      const farEnd = new Ranking(new PairingHeap(ranking.heap.flags ^ (MAX_ORDER | LIFO), ranking.heap.comparator));
      if (ranking.size >= this.items.span * SPARSE_SHARE) farEnd.expectSlots(this.items.span);
      for (const slot of ranking.inOrderOfTies()) farEnd.put(slot, ranking.priorityOf(slot)!, false);
      this.farEnd = farEnd;
    }
    return this.farEnd.peek();
  }

  /** In a full queue: the slot that a newcomer would push out, or -1 if the newcomer itself would go. */
  displacedBy(priority: P): number {
    const { ranking } = this;
    const last = ranking.size > 0 ? this.last() : -1;
    return last >= 0 && ranking.heap.overtakes(priority, ranking.priorityOf(last)!) ? last : -1;
  }

  /** Runs `work`, which makes up to `count` writes, and undoes them all if it throws. */
  atomically(count: number, work: () => void): void {
    const steps = (this.undo = this.ranking.size > 0 ? ([] as (() => void)[]) : undefined);
    const undo = (): boolean => {
      if (!steps) this.clear();
      if (!steps?.length) return false;
      this.dropFarEnd();
      for (const step of steps.reverse()) step();
      return true;
    };
    try {
      this.ranking.batch(count, work, undo);
    } finally {
      this.undo = undefined;
    }
  }

  private dropFarEnd(): void {
    this.farEnd?.dispose();
    this.farEnd = undefined;
  }

  /** What `read` makes of each of the best `count` slots, or of all if there are fewer. */
  top<Value>(count: number, read: (slot: number) => Value): Value[] {
    const slots = this.ranking.top(Math.min(count, this.ranking.size));
    const values = new Array<Value>(slots.length);
    for (let rank = 0; rank < slots.length; rank++) values[rank] = read(slots[rank] | 0);
    return values;
  }

  /** The slots that pass `test`, in no set order, at a cost that follows the size. `test` may see vacant ones too. */
  filter(test: (slot: number) => boolean): number[] {
    const { ranking, items } = this;
    const passed: number[] = [];
    if (ranking.size < items.span * SPARSE_SHARE) {
      for (const slot of ranking.inOrderOfTies()) if (test(slot | 0)) passed.push(slot | 0);
    } else {
      for (let slot = 0; slot < items.span; slot++) if (test(slot)) passed.push(slot);
    }
    return passed;
  }

  /** Sorts slots into the order in which they would leave. */
  sort(slots: number[]): number[] {
    const { ranking } = this;
    type Ranked = { priority: P; stamp: number };
    // The later of a pair comes first, as in `Comparator.order`.
    const turnOf = (later: Ranked, earlier: Ranked): number => ranking.heap.lead(later.priority, earlier.priority) || 1;
    return slots
      .map((slot) => ({ slot, priority: ranking.priorityOf(slot)!, stamp: ranking.stampOf(slot) }))
      .sort((a, b) => (a.stamp > b.stamp ? turnOf(a, b) : -turnOf(b, a)))
      .map(({ slot }) => slot);
  }

  /** In order, the slots whose priorities leave neither before `first` nor after `last`. */
  between(first: P, last: P): number[] {
    const { ranking } = this;
    const { heap, size } = ranking;
    const isWithin = (slot: number): boolean => {
      const priority = ranking.priorityOf(slot);
      return priority !== undefined && heap.lead(priority, first) >= 0 && heap.lead(priority, last) <= 0;
    };
    for (let count = FIRST_WALK; count <= size * WALKED_SHARE; count *= 4) {
      const slots = this.top(count, (slot) => slot);
      if (heap.lead(ranking.priorityOf(slots[count - 1])!, last) > 0) return slots.filter(isWithin);
    }
    const within = this.filter(isWithin);
    // The kernel orders several times as fast as a sort in JavaScript.
    if (heap.comparator || within.length < size * SPARSE_SHARE) return this.sort(within);
    return this.top(size, (slot) => slot).filter(isWithin);
  }

  /** Returns the slot in `source` of each slot here, unless they are the same. Precondition: this one is new. */
  copyFrom(source: RankedItems<T, P>): number[] | undefined {
    const origins: number[] = [];
    const renumber = (slot: number): number => (origins.push(slot), this.items.add(source.items.at(slot)));
    if (this.ranking.copyFrom(source.ranking, renumber)) return origins;
    this.items.copyFrom(source.items);
    return undefined;
  }

  clear(): void {
    this.ranking.dispose();
    this.dropFarEnd();
    this.items.clear();
  }
}
