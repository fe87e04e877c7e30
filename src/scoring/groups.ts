// Holds the groups of a `GroupedTopK`, and adds batches to them, all or nothing.

import type { NumberArray } from '../support/numbers.js';
import { GroupIds, NO_GROUP } from './group-ids.js';
import { signOf, skipOrThrow, type Request } from './options.js';
import { Winners, type Lists } from './winners.js';

/** A batch is tested against the cutoffs in pieces of this many rows. The length was chosen by measurement. */
const PIECE_ROWS = 512;

/** The rows of one piece that may win. */
interface Candidates {
  /** The position of each within the piece. */
  positions: Int32Array;
  ids: Int32Array;
}

/**
 * A list of winners for each group, under the group's id. Scores are multiplied by their sign before they are kept. The
 * methods do not validate their arguments.
 */
export class Groups<G, T> {
  readonly ids = new GroupIds<G>();
  readonly winners: Winners<T>;
  /**
   * The cutoff of each group. They lie side by side, since most rows need nothing else. That of `NO_GROUP` is NaN, so
   * that any score of a new group gets past it. While a batch is read, they also take in the batch's own winners.
   */
  cutoffs = Float64Array.of(NaN);
  /** For each group, the id plus 1 of its list among the winners of the batch that is being read, or 0 for none. */
  private listsInBatch = new Int32Array(1);
  private candidates: Candidates | undefined;
  private readonly k: number;

  constructor(k: number) {
    this.k = k;
    this.winners = new Winners(k);
    this.winners.addList();
  }

  /** The id that the next new group will get. */
  get end(): number {
    return this.ids.groups.length;
  }

  /** Returns the id of a group, and adds the group if it is new. */
  idOf(group: G): number {
    let id = this.ids.find(group);
    if (id !== NO_GROUP) return id;
    if (this.end === this.cutoffs.length) {
      const cutoffs = new Float64Array(2 * this.end);
      const listsInBatch = new Int32Array(2 * this.end);
      cutoffs.set(this.cutoffs);
      listsInBatch.set(this.listsInBatch);
      [this.cutoffs, this.listsInBatch] = [cutoffs, listsInBatch];
    }
    id = this.ids.add(group);
    this.cutoffs[id] = this.winners.cutoffOf(this.winners.addList());
    return id;
  }

  /** Precondition: the score is not NaN. */
  add(group: G, item: T, score: number): void {
    const { end } = this;
    const id = this.idOf(group);
    if (score <= this.cutoffs[id]) return;
    try {
      this.cutoffs[id] = this.winners.add(id, item, score);
    } catch (error) {
      this.truncate(end);
      throw error;
    }
  }

  /** Adds the winners of the first `count` groups of `other`, which may be this object. */
  merge(other: Groups<G, T>, count: number): void {
    const { end } = this;
    try {
      const ids = other.ids.groups.slice(1, 1 + count).map((group) => this.idOf(group));
      if (this.k > 0) this.join(ids, other.winners.copyOut(1, 1 + count));
    } catch (error) {
      this.truncate(end);
      throw error;
    }
  }

  /**
   * Adds a batch. It first finds the batch's own winners, with their row indexes as items. Only when every row is read
   * and `itemAt` has given every item do those join the groups.
   */
  addBatch(request: Request, groups: ArrayLike<G>, scores: NumberArray, itemAt: (index: number) => T): void {
    const { end, winners } = this;
    const batch = new Winners<number>(this.k);
    /** The id of the group of each list of `batch`. */
    const touched: number[] = [];
    try {
      for (let first = 0; first < scores.length; first += PIECE_ROWS) {
        this.readPiece(request, groups, scores, first, batch, touched);
      }
      const { sizes, items: rows, scores: best } = batch.copyOut(0, touched.length);
      this.join(touched, { sizes, items: rows.map((row) => itemAt(row)), scores: best });
    } catch (error) {
      for (const id of touched) this.cutoffs[id] = winners.cutoffOf(id);
      this.truncate(end);
      throw error;
    } finally {
      for (const id of touched) this.listsInBatch[id] = 0;
      batch.release();
    }
  }

  /** Adds each of some lists to the group of the same position in `ids`, once it has made room for them all. */
  private join(ids: number[], { sizes, items, scores }: Lists<T>): void {
    const { winners, cutoffs } = this;
    for (let list = 0; list < ids.length; list++) winners.reserve(ids[list], sizes[list]);
    for (let list = 0, next = 0; list < ids.length; list++) {
      const id = ids[list];
      for (const end = next + sizes[list]; next < end; next++) cutoffs[id] = winners.add(id, items[next], scores[next]);
    }
  }

  /** Removes the groups from the id `end` on. Precondition: they are empty. */
  private truncate(end: number): void {
    this.ids.truncate(end);
    this.winners.truncate(end);
  }

  /** Adds the rows of the piece that starts at the row `first` to `batch`, as far as they beat the cutoffs. */
  private readPiece(
    request: Request,
    groups: ArrayLike<G>,
    scores: NumberArray,
    first: number,
    batch: Winners<number>,
    touched: number[],
  ): void {
    const sign = signOf(request);
    const candidates = (this.candidates ??= { positions: new Int32Array(PIECE_ROWS), ids: new Int32Array(PIECE_ROWS) });
    const count = this.findCandidates(groups, scores, sign, first, candidates);
    for (let candidate = 0; candidate < count; candidate++) {
      const row = first + candidates.positions[candidate];
      const score = sign * scores[row];
      if (score !== score) {
        if (request.nan === 'throw') skipOrThrow(request.method, `scores[${row}]`, score, request);
        continue;
      }
      const id = candidates.ids[candidate] || this.idOf(groups[row]);
      const { cutoffs, listsInBatch } = this;
      if (score <= cutoffs[id]) continue;
      if (listsInBatch[id] === 0) {
        batch.addList();
        listsInBatch[id] = touched.push(id);
      }
      const cutoff = batch.add(listsInBatch[id] - 1, row, score);
      if (cutoff === cutoff) cutoffs[id] = cutoff;
    }
  }

  /**
   * Finds the rows of a piece whose scores are not at or below the cutoffs of their groups, and returns how many there
   * are. No branch depends on a score, so the processor can overlap the cache misses of many rows.
   */
  private findCandidates(
    groups: ArrayLike<G>,
    scores: NumberArray,
    sign: number,
    first: number,
    { positions, ids }: Candidates,
  ): number {
    const { cutoffs } = this;
    const length = Math.min(scores.length - first, PIECE_ROWS);
    let count = 0;
    for (let position = 0; position < length; position++) {
      const id = this.ids.find(groups[first + position]);
      positions[count] = position;
      ids[count] = id;
      count += 1 - +(sign * scores[first + position] <= cutoffs[id]);
    }
    return count;
  }
}
