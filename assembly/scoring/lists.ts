// Keeps the k highest scores of each of many streams, side by side in one block.

import { Entry, Key } from '../heap/entry';
import { Heap, LIFO } from '../heap/heap';
import { beginOrderedRead, endOrderedRead, ensureStamp, nextInOrder } from '../heap/ordered-read';
import { Scratch } from '../memory';
import { Span } from '../span';

/** What `Lists.add` returns for a score that does not beat the cutoff. */
export const REJECTED: i32 = -1;
/** What a routine returns if the pool is too small. `Lists.wantedBytes` then says how large it must be. */
export const NO_ROOM: i32 = -2;
export const WINNER_BYTES: i32 = 16;

/** Up to about this length, a sorted array is as fast as the heap, and much smaller. */
const MAX_SHORT_LENGTH: i32 = 512;
/** Up to about this length, a pass over the whole array was measured to be faster than bisection and a block copy. */
const MAX_SWAPPED_LENGTH: i32 = 32;
/** The heap does not keep the sign of a zero, so a long list sets this bit in the slot of a score of -0. */
const MINUS_ZERO: i32 = i32.MIN_VALUE;
/** `addAll` first loads the lists of this many winners in one loop, so that their cache misses overlap. */
const PREFETCHED_WINNERS: i32 = 64;
const CUTOFFS_AT: usize = (offsetof<Lists>() + 15) & ~15;

/** One score of a list. A `Winner` is a pointer, so it also serves as a cursor over an array of them. */
@unmanaged
export class Winner {
  score: f64;
  /** The index by which JavaScript knows the item. */
  slot: i32;
  /** The id of its list. It is set only where the winners of several lists lie end to end. */
  list: i32;

  @inline plus(count: i32): Winner {
    return changetype<Winner>(changetype<usize>(this) + <usize>count * WINNER_BYTES);
  }

  @inline copy(other: Winner): void {
    v128.store(changetype<usize>(this), v128.load(changetype<usize>(other)));
  }
}

/** The header of one list. */
@unmanaged
export class List {
  /** The byte offset of its room in the pool. */
  start: usize;
  size: i32;
  /** How many scores fit in its room. */
  room: i32;
  /** While a batch is read, a group's list and the batch's list for that group have each other's id here. */
  partner: i32;

  @inline get isLong(): bool {
    return this.room > MAX_SHORT_LENGTH;
  }
}

function bytesForRoom(room: i32): usize {
  return room > MAX_SHORT_LENGTH ? Heap.bytesFor(room, 0) : <usize>room * WINNER_BYTES;
}

/** Inserts a winner into a sorted array of `count`, after all whose scores are at least as high. */
function shiftIn(first: Winner, count: i32, score: f64, slot: i32): void {
  let rank = 0;
  for (let left = count + 1; left > 1; left -= left >> 1) {
    rank += (left >> 1) & -(<i32>(first.plus(rank + (left >> 1) - 1).score >= score));
  }
  const place = first.plus(rank);
  memory.copy(changetype<usize>(place.plus(1)), changetype<usize>(place), <usize>(count - rank) * WINNER_BYTES);
  place.score = score;
  place.slot = slot;
}

function pushScore(heap: Heap, score: f64, slot: i32): void {
  ensureStamp(heap);
  heap.push(Key.of(score, 0), reinterpret<i64>(score) == i64.MIN_VALUE ? slot | MINUS_ZERO : slot);
}

/** Returns the score that `pushScore` stored in an entry. */
function scoreOf(entry: Entry): f64 {
  return entry.slot < 0 ? -0.0 : Key.toPriority(entry.key, 0);
}

/** Returns the slot that `pushScore` stored in an entry. */
function slotOf(entry: Entry): i32 {
  return entry.slot & ~MINUS_ZERO;
}

/**
 * Lists of the k highest scores so far, in which the earlier of equal scores wins. A list is known by its id, which
 * counts from 0. Its cutoff is its k-th best score, and NaN while it has fewer, so that `score <= cutoff` is false. The
 * cutoffs lie side by side, since most scores of a stream need nothing else.
 *
 *     | header | cutoffs | a `List` for each id | pool |
 *
 * A list has a room in the pool, which grows with its scores: a list that outgrows it moves to the end of the pool. The
 * room of a short list is an array of `Winner`, best first. That of a long list is a heap with the worst in front.
 */
@unmanaged
export class Lists {
  wantedBytes: f64;
  k: i32;
  count: i32;
  /** The number of slots that `add` has given out. */
  private slots: i32;
  private listsAt: usize;
  private poolAt: usize;
  private poolBytes: usize;
  private usedBytes: usize;

  /** Precondition: `capacity`, the most lists, is even. */
  static bytesFor(capacity: i32, poolBytes: f64): f64 {
    return <f64>CUTOFFS_AT + <f64>capacity * <f64>(sizeof<f64>() + offsetof<List>()) + poolBytes;
  }

  init(k: i32): void {
    memory.fill(changetype<usize>(this), 0, CUTOFFS_AT);
    this.k = k;
  }

  /** Lays out more lists or a larger pool. Precondition: the block already has the size that `bytesFor` gives. */
  grow(capacity: i32, poolBytes: usize): void {
    const base = changetype<usize>(this);
    const listsAt = CUTOFFS_AT + <usize>capacity * sizeof<f64>();
    const poolAt = listsAt + <usize>capacity * offsetof<List>();
    if (poolAt != this.poolAt) {
      memory.copy(base + poolAt, base + this.poolAt, this.usedBytes);
      memory.copy(base + listsAt, base + this.listsAt, <usize>this.count * offsetof<List>());
    }
    this.listsAt = listsAt;
    this.poolAt = poolAt;
    this.poolBytes = poolBytes;
  }

  @inline get cutoffs(): Span<f64> {
    return changetype<Span<f64>>(changetype<usize>(this) + CUTOFFS_AT);
  }

  @inline list(id: i32): List {
    return changetype<List>(changetype<usize>(this) + this.listsAt + <usize>id * offsetof<List>());
  }

  /** The best winner of a short list. */
  @inline first(list: List): Winner {
    return changetype<Winner>(changetype<usize>(this) + this.poolAt + list.start);
  }

  @inline heapOf(list: List): Heap {
    return changetype<Heap>(this.first(list));
  }

  /** Adds an empty list, and returns its id. Precondition: the capacity allows it. */
  @inline addList(): i32 {
    const id = this.count++;
    v128.store(changetype<usize>(this.list(id)), i32x4.splat(0));
    this.cutoffs[id] = this.k == 0 ? Infinity : NaN;
    return id;
  }

  /** Works out the cutoff of a list from its scores. Precondition: k is at least 1. */
  @inline cutoffOf(list: List): f64 {
    if (list.size < this.k) return NaN;
    if (!list.isLong) return this.first(list).plus(this.k - 1).score;
    return scoreOf(this.heapOf(list).peek());
  }

  /** Precondition: the list is not empty. */
  @inline worstSlotOf(list: List): i32 {
    return list.isLong ? slotOf(this.heapOf(list).peek()) : this.first(list).plus(list.size - 1).slot;
  }

  /** Loads up to four cache lines of a list, without a branch. The result means nothing. */
  @inline touch(list: List): i32 {
    const start = changetype<usize>(this.first(list));
    const last = <usize>max(list.size - 1, 0) * WINNER_BYTES;
    return (
      load<i32>(start) +
      load<i32>(start + min(last, 64)) +
      load<i32>(start + min(last, 128)) +
      load<i32>(start + min(last, 192))
    );
  }

  /** Makes sure that `count` more scores can be added to a list. Returns false if the pool is too small for that. */
  @inline reserve(list: List, count: i32): bool {
    const needed = min(list.size + count, this.k);
    return needed <= list.room || this.enlarge(list, needed);
  }

  private enlarge(list: List, needed: i32): bool {
    let room = max(needed, (list.isLong ? 2 : 4) * list.room);
    // The room that a list leaves is not used again, so a list that is near k gets its last room at once.
    if (2 * room > this.k) room = this.k;
    const oldBytes = bytesForRoom(list.room);
    const staysPut = list.isLong && list.start + oldBytes == this.usedBytes;
    const start = staysPut ? list.start : this.usedBytes;
    this.wantedBytes = <f64>start + <f64>bytesForRoom(room);
    if (this.wantedBytes > <f64>this.poolBytes) return false;
    this.usedBytes = start + bytesForRoom(room);

    const old = this.first(list);
    const wasLong = list.isLong;
    list.start = start;
    list.room = room;
    const heap = this.heapOf(list);
    if (!list.isLong) {
      for (let rank = 0; rank < list.size; rank++) this.first(list).plus(rank).copy(old.plus(rank));
    } else if (wasLong) {
      if (!staysPut) memory.copy(changetype<usize>(heap), changetype<usize>(old), oldBytes);
      heap.grow(room, 0);
    } else {
      heap.init(LIFO);
      heap.grow(room, 0);
      for (let rank = 0; rank < list.size; rank++) pushScore(heap, old.plus(rank).score, old.plus(rank).slot);
    }
    return true;
  }

  /**
   * Puts a score into a list, in place of the worst if it has k. The caller then updates the cutoff. Precondition: the
   * score beats the cutoff, and there is room.
   */
  @inline insert(list: List, score: f64, slot: i32): void {
    const isFull = list.size == this.k;
    list.size += <i32>!isFull;
    if (list.isLong) {
      if (isFull) this.heapOf(list).pop();
      pushScore(this.heapOf(list), score, slot);
    } else if (list.size > MAX_SWAPPED_LENGTH) {
      shiftIn(this.first(list), list.size - 1, score, slot);
    } else {
      // From the first winner that the score beats on, each is swapped with the one that is carried. Masks do that, and
      // not a branch, which would be mispredicted.
      const scores = f64x2.splat(score);
      let carried = i32x4.replace_lane(scores, 2, slot);
      let place = changetype<usize>(this.first(list));
      for (const last = place + <usize>(list.size - 1) * WINNER_BYTES; place < last; place += WINNER_BYTES) {
        const winner = v128.load(place);
        const change = v128.and(v128.xor(winner, carried), f64x2.lt(v128.load64_splat(place), scores));
        v128.store(place, v128.xor(winner, change));
        carried = v128.xor(carried, change);
      }
      v128.store(place, carried);
    }
  }

  /**
   * Offers a score to a list, and returns the slot for its item, or REJECTED or NO_ROOM. The slot is that of the item
   * that it evicts, or else the next new one. Precondition: the score is not NaN.
   */
  @inline add(id: i32, score: f64): i32 {
    if (score <= this.cutoffs[id]) return REJECTED;
    const list = this.list(id);
    if (!this.reserve(list, 1)) return NO_ROOM;
    const slot = list.size == this.k ? this.worstSlotOf(list) : this.slots++;
    this.insert(list, score, slot);
    this.cutoffs[id] = this.cutoffOf(list);
    return slot;
  }

  /** Writes the winners of a list to `out`, best first, with `id` as their list. Returns the place after them. */
  @inline copyOut(list: List, id: i32, out: Winner): Winner {
    const size = list.size;
    if (list.isLong) {
      const heap = this.heapOf(list);
      beginOrderedRead(heap, size);
      for (let rank = 0; rank < size; rank++) {
        const entry = nextInOrder(heap, rank);
        const winner = out.plus(size - 1 - rank);
        winner.score = scoreOf(entry);
        winner.slot = slotOf(entry);
        winner.list = id;
      }
      endOrderedRead(heap);
    } else {
      for (let rank = 0; rank < size; rank++) {
        out.plus(rank).copy(this.first(list).plus(rank));
        out.plus(rank).list = id;
      }
    }
    return out.plus(size);
  }

  /**
   * Makes room for `count` winners in their lists, and returns how many new slots they will take, or NO_ROOM.
   * Precondition: the winners of each list lie together.
   */
  reserveAll(winners: Winner, count: i32): i32 {
    let newSlots = 0;
    for (let first = 0, end = 1; first < count; first = end++) {
      const id = winners.plus(first).list;
      while (end < count && winners.plus(end).list == id) end++;
      const list = this.list(id);
      if (!this.reserve(list, end - first)) return NO_ROOM;
      newSlots += min(end - first, this.k - list.size);
    }
    return newSlots;
  }

  /** Adds winners for which `reserveAll` has made room, and replaces the slot of each with what `add` returned. */
  addAll(winners: Winner, count: i32): void {
    for (let first = 0; first < count; first += PREFETCHED_WINNERS) {
      const end = min(first + PREFETCHED_WINNERS, count);
      let sum = 0;
      for (let index = first; index < end; index++) sum += this.touch(this.list(winners.plus(index).list));
      Scratch.keep(sum);
      for (let index = first; index < end; index++) {
        const winner = winners.plus(index);
        winner.slot = this.add(winner.list, winner.score);
      }
    }
  }
}
