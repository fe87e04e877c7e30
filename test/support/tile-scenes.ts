import { walkingMoves } from '../../src/tiles/index.js';
import { TwinWorld, plus } from './plain-world.js';
import { pick, range } from './properties.js';

const SHAPES = ['square4', 'square8', 'hex', 'cube6', 'cube26'];
const FAR = 2 ** 25;
/** These lie across the borders of pages and of sheets, on either side of 0, and at the ends of the range. */
const ORIGINS = [0, -3, -70, 57, 1000, -FAR, FAR - 40];

/** A random world in a box, with random rules. Kinds 1 to 3 and 200 are mostly open, and 4 is solid. */
export class Scene {
  world = new TwinWorld();

  constructor(random) {
    this.random = random;
    this.isFlat = random() < 0.5;
    const side = () => 2 + this.below(this.isFlat ? 38 : 15);
    this.size = { width: side(), height: side(), depth: this.isFlat ? 1 + this.below(2) : 2 + this.below(7) };
    this.corner = { x: this.pick(ORIGINS), y: this.pick(ORIGINS), z: this.pick(ORIGINS) };
    const [walls, variety] = [this.pick([0, 0.05, 0.2, 0.35]), this.pick([0, 0.02, 1])];
    const kinds = range(this.size.width * this.size.height * this.size.depth).map(() =>
      random() < walls ? 4 : random() < variety ? this.pick([1, 2, 3, 200]) : 1,
    );
    this.world.setKinds(this.corner, this.size, kinds);
    if (!this.isFlat) this.world.setKinds(this.corner, { ...this.size, depth: 1 }, 4);
    for (let edits = this.pick([0, 5, 40, 300]); edits > 0; edits--) this.edit();
  }

  below(count) {
    return Math.floor(this.random() * count);
  }

  pick(choices) {
    return pick(this.random, choices);
  }

  tile() {
    const { width, height, depth } = this.size;
    return plus(this.corner, { x: this.below(width), y: this.below(height), z: this.below(depth) });
  }

  tiles(count) {
    return range(count).map(() => this.tile());
  }

  offset(most) {
    const part = () => this.below(2 * most + 1) - most;
    const offset = { x: part(), y: part(), z: this.random() < (this.isFlat ? 0.9 : 0.4) ? 0 : part() };
    return offset.x || offset.y || offset.z ? offset : this.offset(most);
  }

  /** A tile near another, within the range of coordinates. */
  near(tile, most) {
    const other = plus(tile, this.offset(most));
    return Object.values(other).every((part) => Math.abs(part) <= FAR) ? other : this.near(tile, most);
  }

  /** Makes a random edit, and returns the tiles that it touched. */
  edit() {
    const { world } = this;
    const at = this.tile();
    const choice = this.random();
    if (choice < 0.3) {
      world.setKind(at, this.pick([0, 1, 1, 2, 3, 4, 4]));
    } else if (choice < 0.55) {
      world.setStep(at, this.near(at, 1), this.random() < 0.2);
    } else if (choice < 0.8) {
      world.setExtra(this.below(2), at, this.pick([0, 0.1, 3, 50, Infinity]));
    } else if (choice < 0.85) {
      // The links of a tile get other costs, or go.
      const links = [...(this.pick([...world.links.values()])?.values() ?? [])];
      for (const { from, to } of links) world.setLink(from, to, this.pick([Infinity, Infinity, 0.5, 9]));
      return links.map(({ from }) => from);
    } else {
      const to = this.random() < 0.5 ? this.tile() : this.near(at, this.pick([1, 1, 3]));
      world.setLink(at, to, this.pick([0, 0.3, 1, 3, 3, 20]));
    }
    return [at];
  }

  moves() {
    const choice = this.random();
    if (choice < 0.5) return this.pick(this.isFlat ? SHAPES.slice(0, 3) : SHAPES);
    if (choice < 0.65 && !this.isFlat) {
      const [height, jump, fall] = [1 + this.below(2), this.below(3), this.below(4)];
      return walkingMoves({ height, jump, fall, diagonal: this.random() < 0.5 });
    }
    const most = this.pick([1, 2, 2, 8]);
    return range(this.pick([1, 3, 6, 12, 17, 33, 64])).map(() => ({
      ...this.offset(most),
      length: this.pick([undefined, undefined, 1, 2, 0.5 + this.random() * 3, this.random() < 0.05 ? 1e6 : 1]),
      open: range(this.pick([0, 0, 1, 2])).map(() => this.offset(most)),
      solid: range(this.pick([0, 0, 0, 1])).map(() => this.offset(most)),
    }));
  }

  rules() {
    const scale = this.pick([1, 1, 1, 10, 1e-9, 1e12]);
    const costs = {
      1: scale,
      2: scale * this.pick([1, 2, 0.3, 1000]),
      3: this.pick([scale * Math.PI, Infinity]),
      200: scale,
    };
    return {
      costs,
      moves: this.moves(),
      solid: this.pick([[4], [4], [4, 2]]),
      layers: this.pick([[], [], [0], [1, 0]]),
      turnCost: this.pick([0, 0, 0, 0.4 * scale, 5 * scale]),
    };
  }
}
