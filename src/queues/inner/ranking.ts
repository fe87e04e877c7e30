import type { NumberArray } from '../../common/numbers.js';
import { LIFO } from '../../common/options.js';
import { checkSize, grownCapacity } from '../../runtime/capacity.js';
import type { PairingHeap, Node } from './pairing-heap.js';
import { IdHeap } from './id-heap.js';
import { Outcome, kernel } from './kernel.js';
import { mayMove, move } from './move.js';
import { NodeTable } from './node-table.js';

/** Whoever asks for room is taken to push and pop that many. */
const WORK_PER_PLACE = 8;

/** With fewer entries than this share of its room, a walk in order costs less than a pass over the room. */
export const SPARSE_SHARE = 1 / 8;

/**
 * Ids, which are any safe integers, in the order of their priorities. They begin in a pairing heap, and move into the
 * kernel when that pays. Only `dispose` brings them back. Arguments are not checked, and a call that throws has no effect.
 */
export class Ranking<P> {
  size = 0;
  /** Cleared by every change. An iterator leaves an object here, and looks whether it is still there. */
  epoch: object | undefined = undefined;
  /** Empty after the move. */
  readonly heap: PairingHeap<number, P>;
  private readonly nodes = new NodeTable<Node<number, P>>();
  /** Before the move: the capacity that the block would have. */
  private room = 0;
  /** From the move on. Priorities are then numbers. */
  private block: IdHeap | undefined = undefined;
  private isInBatch = false;

  /** The items of `heap` are its first ids. */
  constructor(heap: PairingHeap<number, P>) {
    this.heap = heap;
    if (heap.size === 0) return;
    this.size = heap.size;
    this.room = grownCapacity(0, heap.size + 1);
    if (heap.work < move.work || !this.move()) this.indexNodes();
  }

  get capacity(): number {
    return this.block?.capacity ?? this.room;
  }

  /** Inserts or moves an id, and returns whether it did either. One whose priority ties with the new one stays. */
  put(id: number, priority: P, onlyIfBetter: boolean): boolean {
    const block = this.block;
    // The kernel is called from here, and all else from one place: with two, V8 boxes the priority on every path.
    let outcome = Outcome.NotReady;
    if (block !== undefined) {
      outcome =
        block.isHashed === true || (id | 0) !== id
          ? kernel.putId(block.locate(), id, priority as number, +onlyIfBetter)
          : kernel.putSlot(block.locate(), id, priority as number, +onlyIfBetter);
    }
    if (outcome === Outcome.NotReady) outcome = this.putOtherwise(id, priority, onlyIfBetter) | 0;
    if (outcome === Outcome.Unchanged) return false;
    this.size += outcome >> 1;
    this.epoch = undefined;
    return true;
  }

  /** Before the move, or when the kernel lacks room. */
  private putOtherwise(id: number, priority: P, onlyIfBetter: boolean): Outcome {
    const { heap } = this;
    if (this.block !== undefined || (heap.work >= move.work && this.move())) {
      return this.block!.putWithRoom(id, priority as number, +onlyIfBetter);
    }
    const node = this.nodes.get(id);
    if (node !== undefined) {
      const { stamp } = node;
      const updated = heap.update(node, priority, onlyIfBetter);
      this.nodes.set(id, updated, this.room);
      return updated.stamp === stamp ? Outcome.Unchanged : Outcome.Moved;
    }
    // The kernel's hash index beats a Map at any size. Adding 0 turns -0 into 0.
    if (!this.nodes.set(id, heap.push(id + 0, priority), this.room)) heap.work++;
    if (this.size === this.room) this.room = grownCapacity(this.size, this.size + 1);
    return Outcome.Inserted;
  }

  has(id: number): boolean {
    const block = this.block;
    return block === undefined ? this.nodes.get(id) !== undefined : kernel.has(block.locate(), id) !== 0;
  }

  priorityOf(id: number): P | undefined {
    const block = this.block;
    if (block === undefined) return this.nodes.get(id)?.priority;
    const priority = kernel.priorityOf(block.locate(), id);
    return priority === priority ? (priority as P) : undefined;
  }

  /** Of two ids that tie, the one with the lower stamp leaves first. 0 for an absent id. */
  stampOf(id: number): number {
    return this.block ? kernel.stampOf(this.block.locate(), id) : (this.nodes.get(id)?.stamp ?? 0);
  }

  /** Returns false if the id is absent. Compares nothing. */
  remove(id: number): boolean {
    const block = this.block;
    if (!(block === undefined ? this.removeNode(id) : kernel.remove(block.locate(), id))) return false;
    this.size--;
    this.epoch = undefined;
    return true;
  }

  private removeNode(id: number): boolean {
    const node = this.nodes.get(id);
    if (node === undefined) return false;
    this.heap.remove(node);
    this.nodes.delete(id);
    return true;
  }

  /** Precondition of the peeks and the pop: size > 0. */
  peek(): number {
    const block = this.block;
    return block === undefined ? this.heap.peek().item : kernel.peek(block.locate());
  }

  peekPriority(): P {
    const block = this.block;
    return block === undefined ? this.heap.peek().priority : (kernel.peekPriority(block.locate()) as P);
  }

  /** `peekPriority` with a result that V8 knows to be a number, and so does not box. */
  peekNumber(this: Ranking<number>): number {
    const block = this.block;
    return block === undefined ? +this.heap.peek().priority : kernel.peekPriority(block.locate());
  }

  pop(): number {
    const block = this.block;
    let id: number;
    if (block === undefined) id = this.popNode();
    else id = block.isHashed === true ? kernel.popId(block.locate()) : kernel.popSlot(block.locate());
    this.size--;
    this.epoch = undefined;
    return id;
  }

  private popNode(): number {
    const id = this.heap.pop().item;
    this.nodes.delete(id);
    return id;
  }

  /** The best `count` ids. It fills `priorities` too, if those are numbers. Precondition: count <= size. */
  top(count: number, priorities?: Float64Array): Float64Array {
    if (this.heap.work >= move.work) this.move();
    if (this.block) return this.block.top(count, priorities);
    const ids = new Float64Array(count);
    this.heap.top(count).forEach(({ item, priority }, rank) => {
      ids[rank] = item;
      if (priorities) priorities[rank] = priority as number;
    });
    return ids;
  }

  /** Every id, in an order in which putting them anew would give the same ties. Calls no comparator. */
  inOrderOfTies(): number[] | Float64Array {
    if (!this.block) return this.heap.inOrderOfArrival().map(({ item }) => item);
    const ids = this.block.top(this.size);
    return this.heap.flags & LIFO ? ids.reverse() : ids;
  }

  /** `span` is the highest id + 1, or Infinity if one is negative. Without `ids`, each id is its index. */
  putMany(this: Ranking<number>, ids: NumberArray | undefined, priorities: NumberArray, span: number): void {
    const block = this.expect(priorities.length);
    if (block) {
      if (block.putMany(ids, priorities, span)) this.epoch = undefined;
      this.size = block.size;
      return;
    }
    checkSize(Math.min(this.size + priorities.length, span));
    const capacity = this.room;
    for (let index = 0; index < priorities.length; index++) {
      this.put(ids ? ids[index] : index, priorities[index], false);
    }
    this.room = grownCapacity(capacity, this.size);
  }

  /** Pops an entry for each of `priorities`, which it fills, and returns their ids. Precondition: there are so many. */
  popMany(this: Ranking<number>, priorities: Float64Array): Float64Array {
    if (!this.block) return priorities.map((_, rank) => ((priorities[rank] = this.peekPriority()), this.pop()));
    const ids = this.block.popMany(priorities);
    this.size -= ids.length;
    if (ids.length > 0) this.epoch = undefined;
    return ids;
  }

  /** Makes room for `capacity` entries, and for ids from 0 up to it. */
  reserve(capacity: number): void {
    const block = capacity * WORK_PER_PLACE >= move.work ? this.expect(capacity * WORK_PER_PLACE) : this.block;
    if (block) block.reserve(capacity, 0);
    else this.room = grownCapacity(this.room, capacity);
  }

  /** Lets ids below `span` come in any order, at no loss. */
  expectSlots(span: number): void {
    this.nodes.reserve(span);
  }

  trim(): void {
    this.block?.trim(0);
    this.room = this.size;
  }

  /**
   * Runs `work`, which makes up to `count` puts. If it throws, `undo` runs, to call what `save` gave it in reverse.
   * The ids must be below the largest size so far, as slots are.
   */
  batch(count: number, work: () => void, undo: () => boolean): void {
    const { epoch } = this;
    const block = this.expect(count);
    // Stamps that were saved would mean nothing after a renewal, or after the move.
    if (block) kernel.reserveStamps(block.locate(), count);
    this.isInBatch = true;
    try {
      work();
    } catch (error) {
      if (undo() && block) kernel.rebuild(block.locate());
      this.size = this.block?.size ?? this.heap.size;
      this.epoch = epoch;
      throw error;
    } finally {
      this.isInBatch = false;
    }
  }

  /** Within a batch: returns a function that gives an id its present state back. */
  save(id: number): () => void {
    const [priority, stamp] = [this.priorityOf(id)!, this.stampOf(id)];
    return () => {
      if (this.block) return kernel.restoreCell(this.block.locate(), id, priority as number, stamp);
      this.removeNode(id);
      if (stamp !== 0) this.nodes.set(id, this.heap.restore(id, priority, stamp), this.room);
    };
  }

  /**
   * Takes on the entries of a ranking with the same order, at a cost that follows their number. With `renumber`, it may
   * give them new ids, and returns whether it did. Precondition: this one is new.
   */
  copyFrom(source: Ranking<P>, renumber?: (id: number) => number): boolean {
    const block = source.block;
    const idOf = renumber ?? ((id: number) => id);
    if (block && source.size >= block.slots * SPARSE_SHARE) {
      this.block = block.clone();
      this.size = source.size;
      return false;
    }
    if (block) {
      if (source.size >= move.work) this.reserve(source.size);
      for (const id of source.inOrderOfTies()) this.put(idOf(id), source.priorityOf(id)!, false);
    } else {
      this.heap.copyFrom(source.heap, idOf);
      this.indexNodes();
      this.room = this.size = source.size;
    }
    if (renumber) return true;
    if (this.block) this.block.setCapacity(source.capacity);
    else this.room = source.capacity;
    return false;
  }

  /** Keeps the capacity. */
  clear(): void {
    if (this.size > 0) this.epoch = undefined;
    this.size = 0;
    this.block?.clear();
    // One that is filled and cleared again and again is as busy as any.
    const { work } = this.heap;
    this.clearNodes();
    this.heap.work = work;
  }

  dispose(): void {
    this.block?.dispose();
    this.block = undefined;
    this.clear();
    this.heap.work = this.room = 0;
  }

  private clearNodes(): void {
    this.heap.clear();
    this.nodes.clear();
  }

  private indexNodes(): void {
    this.nodes.reserve(this.heap.size);
    this.heap.forEach((node) => this.nodes.set(node.item, node, this.heap.size));
  }

  /** Moves now if `work` more would pay for that. Returns the block, if there is one. */
  private expect(work: number): IdHeap | undefined {
    const { heap } = this;
    if (!this.block && heap.work + work >= move.work) {
      heap.work += work;
      this.move();
    }
    return this.block;
  }

  /** Returns false if the entries stay where they are. */
  private move(): boolean {
    const { heap } = this;
    if (this.block || this.isInBatch || !mayMove(heap)) return false;
    const nodes = heap.inOrderOfArrival();
    const [ids, priorities] = [new Float64Array(nodes.length), new Float64Array(nodes.length)];
    let span = 0;
    for (let index = 0; index < nodes.length; index++) {
      const id = (ids[index] = nodes[index].item);
      priorities[index] = nodes[index].priority as number;
      if (id < 0) span = Infinity;
      else if (id >= span) span = id + 1;
    }
    const block = new IdHeap(heap.flags);
    heap.work = 0;
    try {
      block.reserve(this.room, span);
    } catch {
      // There is no memory for a block now.
      block.dispose();
      return false;
    }
    block.write(ids, priorities);
    this.clearNodes();
    this.block = block;
    return true;
  }
}
