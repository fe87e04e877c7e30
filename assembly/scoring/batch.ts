// Finds the winners of a batch of rows, each of which has a group and a score, without changing any group's list.
//
// The batch has `Lists` of its own, with a list for each group that it has a candidate for, and rows as slots. List 0
// is unused in both, and the id 0 stands for none. While the batch is read, the groups' cutoffs take in its winners.

import { Span } from '../span';
import { WINDOW } from '../window';
import { Lists } from './lists';

/** The rows pass through the window in pieces of this many. */
export const PIECE_ROWS: i32 = 1024;
const MASK_ROWS: i32 = 64;

/** The window holds three arrays: the scores of a piece, the ids of their groups, and the positions of candidates. */
export class Piece {
  @inline static scores<T>(): Span<T> {
    return changetype<Span<T>>(WINDOW);
  }

  @inline static get ids(): Span<i32> {
    return changetype<Span<i32>>(Piece.scores<f64>().from(PIECE_ROWS));
  }

  @inline static get candidates(): Span<i32> {
    return Piece.ids.from(PIECE_ROWS);
  }
}

/**
 * Replaces the integer groups in `Piece.ids` with their ids, and returns whether all have one. `table` has the id of
 * each integer below `length`, and then a 0.
 */
export function lookUpIds(table: Span<i32>, length: u32, count: i32): bool {
  const ids = Piece.ids;
  const lengths = i32x4.splat(length);
  let least = i32x4.splat(-1);
  // The last few positions repeat the first group, so that the loop can take four at a time.
  for (let position = count; position % 4 != 0; position++) ids[position] = ids[0];
  for (let at = changetype<usize>(ids), end = at + <usize>count * sizeof<i32>(); at < end; at += sizeof<v128>()) {
    const groups = i32x4.min_u(v128.load(at), lengths);
    let found = i32x4.splat(table[i32x4.extract_lane(groups, 0)]);
    found = i32x4.replace_lane(found, 1, table[i32x4.extract_lane(groups, 1)]);
    found = i32x4.replace_lane(found, 2, table[i32x4.extract_lane(groups, 2)]);
    found = i32x4.replace_lane(found, 3, table[i32x4.extract_lane(groups, 3)]);
    v128.store(at, found);
    least = i32x4.min_u(least, found);
  }
  return i32x4.bitmask(i32x4.eq(least, i32x4.splat(0))) == 0;
}

class RowPair {
  /** Returns all ones in the lane of each of two rows whose score is at or below the cutoff of its group. */
  @inline static rejected<T>(cutoffs: Span<f64>, position: i32, signs: v128): v128 {
    const at = changetype<usize>(Piece.scores<T>().from(position));
    const scores = sizeof<T>() == sizeof<f64>() ? v128.load(at) : f64x2.promote_low_f32x4(v128.load64_zero(at));
    const low = v128.load64_zero(changetype<usize>(cutoffs.from(Piece.ids[position])));
    const both = v128.load64_lane(changetype<usize>(cutoffs.from(Piece.ids[position + 1])), low, 1);
    return f64x2.le(f64x2.mul(scores, signs), both);
  }
}

/**
 * Lists the rows from `first` to before `end` whose scores are not at or below their cutoffs, and returns how many
 * there are. It tests many rows without a branch, so that their cache misses overlap.
 */
function findCandidates<T>(cutoffs: Span<f64>, first: i32, end: i32, sign: f64): i32 {
  const signs = f64x2.splat(sign);
  let count = 0;
  for (let position = end; position % MASK_ROWS != 0; position++) Piece.ids[position] = 0;
  for (let base = first & -MASK_ROWS; base < end; base += MASK_ROWS) {
    let rejected: u64 = 0;
    for (let position = base + MASK_ROWS - 4; position >= base; position -= 4) {
      const low = RowPair.rejected<T>(cutoffs, position, signs);
      const high = RowPair.rejected<T>(cutoffs, position + 2, signs);
      rejected = (rejected << 4) | (<u64>i32x4.bitmask(i16x8.narrow_i32x4_s(low, high)));
    }
    for (let mask = ~rejected; mask != 0; mask &= mask - 1) {
      const position = base + <i32>ctz(mask);
      Piece.candidates[count] = position;
      count += (<i32>(position >= first)) & (<i32>(position < end));
    }
  }
  return count;
}

/**
 * Adds the rows of the piece from the position `first` to before `end` to `batch`, as far as they beat the cutoffs of
 * their groups. `firstRow` is the row at position 0.
 *
 * It returns `end`, or the position of the row at which it stopped: one that the batch's pool has no room for, or one
 * with a NaN that may not be skipped. Precondition: the batch has the capacity for a new list for each row.
 */
export function readPiece<T>(
  groups: Lists,
  batch: Lists,
  first: i32,
  end: i32,
  firstRow: i32,
  sign: f64,
  skipsNaN: bool,
): i32 {
  const cutoffs = groups.cutoffs;
  const count = findCandidates<T>(cutoffs, first, end, sign);
  for (let candidate = 0; candidate < count; candidate++) {
    const position = Piece.candidates[candidate];
    const score = sign * <f64>Piece.scores<T>()[position];
    const id = Piece.ids[position];
    if (score <= cutoffs[id]) continue;
    if (isNaN(score)) {
      if (skipsNaN) continue;
      return position;
    }
    // The row's score was NaN when its group was looked up, and another thread or a getter has changed it since.
    if (id == 0) continue;
    const group = groups.list(id);
    if (group.partner == 0) {
      group.partner = batch.addList();
      batch.list(group.partner).partner = id;
    }
    const list = batch.list(group.partner);
    if (!batch.reserve(list, 1)) return position;
    batch.insert(list, score, firstRow + position);
    if (list.size == batch.k) cutoffs[id] = batch.cutoffOf(list);
  }
  return end;
}

/** Takes the batch's winners out of the groups' cutoffs again, and returns how many winners it has. */
export function endBatch(groups: Lists, batch: Lists): i32 {
  let count = 0;
  for (let own = 1; own < batch.count; own++) {
    const list = batch.list(own);
    const group = groups.list(list.partner);
    group.partner = 0;
    if (list.size == batch.k) groups.cutoffs[list.partner] = groups.cutoffOf(group);
    count += list.size;
  }
  return count;
}
