// The heuristic of A*: for each tile, a cost that no path from there to a goal can beat.
//
// A "target" is a box that holds goals, or the entrances of portals, with the least that the rest of the way from there
// can cost. The estimate of a tile is the least, over the targets, of the faces' bound to the box plus that rest.

import { Span } from '../span';
import { Pattern } from './directory';
import { FACES_BYTES, Faces, MAX_FACES, Y_AT, Z_AT } from './faces';
import { Goals } from './goals';
import { COLUMN_BYTES } from './nodes';
import { Move } from './rules';

/** Up to this many goals are each a target. More share one box. */
const MAX_GOAL_TARGETS: i32 = 16;
/** The world gathers its portals in at most this many bundles. */
export const MAX_BUNDLES: i32 = 32;

/** While a page is estimated, these hold the value of each face at its corner, and the faces that matter in it. */
const VALUES: usize = memory.data(MAX_FACES * sizeof<f64>(), 16);
const CHOSEN: usize = memory.data((MAX_FACES + 1) * sizeof<i32>(), 16);
const SPARE_BOX: usize = memory.data(offsetof<Box>(), 16);

/** The least and the greatest of each coordinate. */
@unmanaged
class Box {
  left: f64;
  top: f64;
  low: f64;
  right: f64;
  bottom: f64;
  high: f64;

  set(x: i32, y: i32, z: i32, width: i32): void {
    this.left = x;
    this.top = y;
    this.low = this.high = z;
    this.right = x + width - 1;
    this.bottom = y + width - 1;
  }

  /** Whether this box, if it slides on the way of a move, meets another in x and y. It may say so of one just behind. */
  meets(other: Box, way: Move): bool {
    return this.leads(other, way.x, way.y) && this.leads(other, way.y, -way.x) && this.leads(other, -way.y, way.x);
  }

  /** Whether some offset from this box to another has no part against the vector (x, y). */
  private leads(other: Box, x: f64, y: f64): bool {
    const alongX = max(x * (other.left - this.right), x * (other.right - this.left));
    return alongX + max(y * (other.top - this.bottom), y * (other.bottom - this.top)) >= 0;
  }

  /** Grows to hold all tiles within `extent` of a tile, along each axis. */
  include(x: i32, y: i32, z: i32, extent: i32): void {
    this.left = min(this.left, x - extent);
    this.top = min(this.top, y - extent);
    this.low = min(this.low, z - extent);
    this.right = max(this.right, x + extent);
    this.bottom = max(this.bottom, y + extent);
    this.high = max(this.high, z + extent);
  }
}

@unmanaged
class Target extends Box {
  rest: f64;
}

/** Portals whose entrances lie in one box, and whose exits lie in another. src/tiles/link-bounds.ts writes them. */
@unmanaged
export class Bundle extends Target {
  /** The cost of the cheapest. */
  cost: f64;

  @inline get exits(): Box {
    return changetype<Box>(changetype<usize>(this) + offsetof<Bundle>());
  }

  @inline plus(count: i32): Bundle {
    return changetype<Bundle>(changetype<usize>(this) + <usize>count * BUNDLE_BYTES);
  }
}

const BUNDLE_BYTES: usize = offsetof<Bundle>() + offsetof<Box>();

class Bound {
  /**
   * For each face, writes the least n · d over the offsets d from one box to another to `VALUES`. Returns the greatest
   * of those, or 0 if that is negligible: a cost that no path between the boxes can beat without a portal.
   */
  static between(faces: Faces, from: Box, to: Box): f64 {
    const fromX = f64x2.splat(to.left - from.right);
    const toX = f64x2.splat(to.right - from.left);
    const fromY = f64x2.splat(to.top - from.bottom);
    const toY = f64x2.splat(to.bottom - from.top);
    const fromZ = f64x2.splat(to.low - from.high);
    const toZ = f64x2.splat(to.high - from.low);
    let greatest = f64x2.splat(0);
    for (let offset: usize = 0, end = <usize>faces.count * sizeof<f64>(); offset < end; offset += 16) {
      const pair = faces.first + offset;
      const level = f64x2.add(Bound.least(v128.load(pair), fromX, toX), Bound.least(v128.load(pair, Y_AT), fromY, toY));
      const values = f64x2.add(level, Bound.least(v128.load(pair, Z_AT), fromZ, toZ));
      v128.store(VALUES + offset, values);
      greatest = f64x2.pmax(greatest, values);
    }
    return Bound.greater(Bound.unlessNegligible(faces, greatest));
  }

  @inline static unlessNegligible(faces: Faces, pair: v128): v128 {
    return v128.and(pair, f64x2.ge(pair, f64x2.splat(faces.negligible)));
  }

  /** Lowers two estimates to a pair of bounds plus the rest, where that is less. */
  @inline static lower(faces: Faces, estimates: usize, pair: v128, rest: f64): void {
    const sums = f64x2.add(Bound.unlessNegligible(faces, pair), f64x2.splat(rest));
    v128.store(estimates, f64x2.pmin(v128.load(estimates), sums));
  }

  @inline static greater(pair: v128): f64 {
    return f64x2.extract_lane(f64x2.pmax(pair, f64x2.shuffle(pair, pair, 1, 0)), 0);
  }

  @inline private static least(parts: v128, from: v128, to: v128): v128 {
    return f64x2.pmin(f64x2.mul(parts, from), f64x2.mul(parts, to));
  }
}

/**
 * Lists the faces that may be the greatest somewhere in the page with this corner, and returns their number. Those are
 * the one that is the greatest at that corner, and any that passes it at another. Far from a target there is mostly one.
 */
function chooseFaces(faces: Faces, corner: Box, target: Box): i32 {
  const greatest = Bound.between(faces, corner, target);
  const chosen = changetype<Span<i32>>(CHOSEN);
  const faceCount = faces.count;
  let best = 0;
  // If no face gives more than 0, this ends at the last one, which serves as well as any.
  while (best < faceCount - 1 && changetype<Span<f64>>(VALUES)[best] != greatest) best++;
  const value = v128.load64_splat(VALUES + <usize>best * sizeof<f64>());
  const x = v128.load64_splat(faces.first + <usize>best * sizeof<f64>());
  const y = v128.load64_splat(faces.first + <usize>best * sizeof<f64>(), Y_AT);
  let count = 1;
  chosen[0] = best;
  for (let face = 0; face < faceCount; face += 2) {
    const offset = <usize>face * sizeof<f64>();
    const alongX = f64x2.pmax(f64x2.splat(0), f64x2.sub(x, v128.load(faces.first + offset)));
    const alongY = f64x2.pmax(f64x2.splat(0), f64x2.sub(y, v128.load(faces.first + offset, Y_AT)));
    const most = f64x2.add(v128.load(VALUES + offset), f64x2.mul(f64x2.add(alongX, alongY), f64x2.splat(7)));
    const passes = i64x2.bitmask(f64x2.gt(most, value));
    // Each face is written, and the count moves on only past one that passes.
    chosen[count] = face;
    count += passes & 1;
    chosen[count] = face + 1;
    count += passes >> 1;
  }
  return count;
}

/** Lowers the estimates of a page to what the chosen faces give plus `rest`, wherever that is less. */
function applyFaces(faces: Faces, count: i32, rest: f64, estimates: usize): void {
  for (let y = 0; y < 8; y++, estimates += 64) {
    // Each of these holds two tiles of the row.
    let first = f64x2.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let index = 0; index < count; index++) {
      const offset = <usize>changetype<Span<i32>>(CHOSEN)[index] * sizeof<f64>();
      const atRow = f64x2.splat(load<f64>(VALUES + offset) - <f64>y * load<f64>(faces.first + offset, Y_AT));
      const x = v128.load64_splat(faces.first + offset);
      const perPair = f64x2.add(x, x);
      let values = f64x2.sub(atRow, f64x2.mul(x, f64x2(0, 1)));
      first = f64x2.pmax(first, values);
      second = f64x2.pmax(second, (values = f64x2.sub(values, perPair)));
      third = f64x2.pmax(third, (values = f64x2.sub(values, perPair)));
      fourth = f64x2.pmax(fourth, f64x2.sub(values, perPair));
    }
    Bound.lower(faces, estimates, first, rest);
    Bound.lower(faces, estimates + 16, second, rest);
    Bound.lower(faces, estimates + 32, third, rest);
    Bound.lower(faces, estimates + 48, fourth, rest);
  }
}

/** The targets of one search, in rising order of their rest. Without any, every estimate is 0. */
@unmanaged
export class Estimate {
  /** What a path must pay unless it can go straight on to a target. It is 0 if stairs could spare it that turn. */
  turnCost: f64;
  count: i32;

  @inline static get bytes(): usize {
    return 16 + FACES_BYTES + (MAX_GOAL_TARGETS + MAX_BUNDLES) * offsetof<Target>();
  }

  /** A copy of the walker's, which may change while a search is paused. */
  @inline get faces(): Faces {
    return changetype<Faces>(changetype<usize>(this) + 16);
  }

  @inline at(index: i32): Target {
    return changetype<Target>(changetype<usize>(this) + 16 + FACES_BYTES + <usize>index * offsetof<Target>());
  }

  /** Makes the goals the only targets. */
  init(goals: Goals, faces: Faces): void {
    if (goals.count > 0) memory.copy(changetype<usize>(this.faces), changetype<usize>(faces), FACES_BYTES);
    this.count = 0;
    for (let index = 0; index < goals.count; index++) {
      const goal = goals.at(index);
      if (index == 0 || goals.count <= MAX_GOAL_TARGETS) this.at(this.count++).set(goal.x, goal.y, goal.z, 1);
      this.at(this.count - 1).include(goal.x, goal.y, goal.z, goals.extent);
      this.at(this.count - 1).rest = 0;
    }
  }

  /**
   * Adds a target for each bundle, by Dijkstra's algorithm from the goals backwards. It reorders the bundles.
   * Precondition: there is a goal, and the rest of each bundle is Infinity.
   */
  addPortals(bundles: Bundle, left: i32): void {
    for (let settled = 0; left > 0;) {
      const target = this.at(settled++);
      let best = bundles;
      for (let index = 0; index < left; index++) {
        const bundle = bundles.plus(index);
        const least = bundle.cost + target.rest;
        if (least < bundle.rest) {
          bundle.rest = min(bundle.rest, least + Bound.between(this.faces, bundle.exits, target));
        }
        if (bundle.rest < best.rest) best = bundle;
      }
      if (settled < this.count) continue;
      memory.copy(changetype<usize>(this.at(this.count++)), changetype<usize>(best), offsetof<Target>());
      memory.copy(changetype<usize>(best), changetype<usize>(bundles.plus(--left)), BUNDLE_BYTES);
    }
  }

  /** Writes the estimate of each tile of a page. `way` is a move with the heading of its nodes, if they have one. */
  fill(pageX: i32, pageY: i32, z: i32, way: Move | null, estimates: usize): void {
    Pattern.fill(estimates, COLUMN_BYTES, f64x2.splat(this.count == 0 ? 0 : Infinity));
    const box = changetype<Box>(SPARE_BOX);
    let highest = Infinity;
    for (let index = 0; index < this.count && this.at(index).rest < highest; index++) {
      const target = this.at(index);
      box.set(8 * pageX, 8 * pageY, z, 8);
      const rest = target.rest + (way && !box.meets(target, way) ? this.turnCost : 0);
      if (index > 0 && rest + Bound.between(this.faces, box, target) >= highest) continue;
      box.set(8 * pageX, 8 * pageY, z, 1);
      applyFaces(this.faces, chooseFaces(this.faces, box, target), rest, estimates);
      if (index + 1 < this.count) highest = highestOf(estimates);
    }
  }
}

function highestOf(estimates: usize): f64 {
  let highest = v128.load(estimates);
  for (let offset: usize = 16; offset < COLUMN_BYTES; offset += 16) {
    highest = f64x2.pmax(highest, v128.load(estimates + offset));
  }
  return Bound.greater(highest);
}
