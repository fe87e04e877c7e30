// The goals of a search, and the tiles that lie close enough to them.

import { Cell } from './directory';

@unmanaged
export class Tile {
  x: i32;
  y: i32;
  z: i32;
}

/** The header, followed by the tiles. Distances are along a straight line, and squared, so they are whole numbers. */
@unmanaged
export class Goals {
  /** A path may end at a tile that is at most this far from a goal. */
  within: f64;
  /** The result of `extentOf` for that distance. */
  extent: i32;
  count: i32;
  isHex: bool;

  @inline static bytesFor(count: i32): usize {
    return (offsetof<Goals>() + 3 + <usize>count * offsetof<Tile>() + 15) & ~15;
  }

  @inline at(index: i32): Tile {
    return changetype<Tile>(changetype<usize>(this) + ((offsetof<Goals>() + 3) & ~3) + index * offsetof<Tile>());
  }

  /** Returns the most by which a coordinate can change within a distance. */
  extentOf(distance: f64): i32 {
    // The axes of hexes are 60 degrees apart. No two tiles differ by as much as 2^27.
    return <i32>min(Math.sqrt(this.isHex ? (distance * 4) / 3 : distance), <f64>(1 << 27));
  }

  @inline distanceTo(goal: Tile, x: i32, y: i32, z: i32): f64 {
    const dx = <f64>(x - goal.x);
    const dy = <f64>(y - goal.y);
    const dz = <f64>(z - goal.z);
    return dx * dx + dy * dy + dz * dz + (this.isHex ? dx * dy : 0);
  }

  /** Returns the index of the goal that is closest to a tile, or of the first of several. Precondition: count > 0. */
  closestTo(x: i32, y: i32, z: i32): i32 {
    let closest = 0;
    let least = Infinity;
    for (let index = 0; index < this.count; index++) {
      const distance = this.distanceTo(this.at(index), x, y, z);
      if (distance >= least) continue;
      least = distance;
      closest = index;
    }
    return closest;
  }

  distanceFrom(x: i32, y: i32, z: i32): f64 {
    return this.distanceTo(this.at(this.closestTo(x, y, z)), x, y, z);
  }

  /** Returns the board of the tiles of a page that are within a distance of a goal. `extent` is that of the distance. */
  boardAround(goal: Tile, distance: f64, extent: i32, pageX: i32, pageY: i32, z: i32): u64 {
    let board: u64 = 0;
    if (abs(z - goal.z) > extent) return board;
    for (let y = max(8 * pageY, goal.y - extent); y <= min(8 * pageY + 7, goal.y + extent); y++) {
      for (let x = max(8 * pageX, goal.x - extent); x <= min(8 * pageX + 7, goal.x + extent); x++) {
        if (this.distanceTo(goal, x, y, z) <= distance) board |= Cell.boardOf(x, y);
      }
    }
    return board;
  }

  /** Returns the board of the tiles of a page at which a path may end. */
  boardOf(pageX: i32, pageY: i32, z: i32): u64 {
    let board: u64 = 0;
    for (let index = 0; index < this.count; index++) {
      board |= this.boardAround(this.at(index), this.within, this.extent, pageX, pageY, z);
    }
    return board;
  }
}
