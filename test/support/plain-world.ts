import { ok } from 'node:assert';
import TinyQueue from 'tinyqueue';
import { TileWorld } from '../../src/tiles/index.js';

/** It tells apart any tiles that are less than 1,024 apart. */
export const keyOf = ({ x, y, z = 0 }) => (x & 1023) | ((y & 1023) << 10) | ((z & 1023) << 20);
export const plus = (a, b) => ({ x: a.x + b.x, y: a.y + b.y, z: (a.z ?? 0) + (b.z ?? 0) });

export function isClose(a, b) {
  return a === b || Math.abs(a - b) <= 1e-10 * Math.min(a, b);
}

/** The moves of a named shape, written out from the manual and not from the product's own lists. */
function movesOf(shape) {
  if (typeof shape !== 'string') return shape;
  if (shape === 'hex') {
    return [[1, 0], [1, -1], [0, -1], [-1, 0], [-1, 1], [0, 1]].map(([x, y]) => ({ x, y, length: 1 })); // prettier-ignore
  }
  const moves = [];
  for (const x of [-1, 0, 1]) {
    for (const y of [-1, 0, 1]) {
      for (const z of shape.startsWith('cube') ? [-1, 0, 1] : [0]) {
        const axes = Math.abs(x) + Math.abs(y) + Math.abs(z);
        if (axes === 0 || (axes > 1 && ['square4', 'cube6'].includes(shape))) continue;
        const open = [0, x].flatMap((a) => [0, y].flatMap((b) => [0, z].map((c) => ({ x: a, y: b, z: c }))));
        moves.push({ x, y, z, open });
      }
    }
  }
  return moves;
}

/** A `TileWorld`, and beside it the same world in plain Maps. Every edit goes to both. */
export class TwinWorld {
  real = new TileWorld();
  kinds = new Map();
  closedSteps = new Map();
  links = new Map();
  layers = [0, 1].map(() => ({ real: this.real.layer(), extras: new Map() }));

  setKind(at, kind) {
    this.real.setKind(at, kind);
    this.kinds.set(keyOf(at), kind);
  }

  setKinds(corner, size, kinds) {
    this.real.setKinds(corner, size, kinds);
    for (let z = 0, index = 0; z < (size.depth ?? 1); z++) {
      for (let y = 0; y < size.height; y++) {
        for (let x = 0; x < size.width; x++) this.kinds.set(keyOf(plus(corner, { x, y, z })), kinds[index++] ?? kinds);
      }
    }
  }

  setStep(from, to, isOpen) {
    this.real.setStep(from, to, isOpen);
    if (!this.closedSteps.has(keyOf(from))) this.closedSteps.set(keyOf(from), new Set());
    this.closedSteps.get(keyOf(from))[isOpen ? 'delete' : 'add'](keyOf(to));
  }

  setLink(from, to, cost) {
    this.real.setLink(from, to, cost);
    if (!this.links.has(keyOf(from))) this.links.set(keyOf(from), new Map());
    this.links.get(keyOf(from)).set(keyOf(to), { from, to, cost });
  }

  setExtra(layer, at, extra) {
    this.layers[layer].real.set(at, extra);
    this.layers[layer].extras.set(keyOf(at), extra);
  }

  clearLayer(layer) {
    this.layers[layer].real.clear();
    this.layers[layer].extras.clear();
  }

  /** Here `rules.layers` lists the numbers of layers. */
  walker(rules) {
    const layers = (rules.layers ?? []).map((layer) => this.layers[layer].real);
    return { real: this.real.walker({ ...rules, layers }), plain: new PlainWalker(this, rules) };
  }
}

/** What a walker must do, the plain way: Dijkstra's algorithm over the rules as the manual gives them. */
export class PlainWalker {
  /** The keys of further tiles that count as closed, and of further ones that do not count as solid. */
  closed = new Set();
  notSolid = new Set();

  constructor(world, rules) {
    this.world = world;
    this.rules = rules;
    this.moves = movesOf(rules.moves);
  }

  costOf(tile) {
    const key = keyOf(tile);
    if (this.closed.has(key)) return Infinity;
    const ofKind = this.rules.costs[this.world.kinds.get(key)] ?? Infinity;
    return (this.rules.layers ?? []).reduce(
      (sum, layer) => sum + (this.world.layers[layer].extras.get(key) ?? 0),
      ofKind,
    );
  }

  isSolid(tile) {
    return (this.rules.solid ?? []).includes(this.world.kinds.get(keyOf(tile))) && !this.notSolid.has(keyOf(tile));
  }

  *stepsFrom({ tile, way }) {
    for (const move of this.moves) {
      const to = plus(tile, move);
      if (this.costOf(to) === Infinity || this.world.closedSteps.get(keyOf(tile))?.has(keyOf(to))) continue;
      if (move.open?.some((offset) => this.costOf(plus(tile, offset)) === Infinity)) continue;
      if (move.solid?.some((offset) => !this.isSolid(plus(tile, offset)))) continue;
      const hasWay = this.rules.turnCost > 0 && (move.x !== 0 || move.y !== 0);
      const next = hasWay ? Math.round(1e4 * Math.atan2(move.y + 0, move.x + 0)) + 4e4 : way;
      const turn = way !== 0 && next !== way ? this.rules.turnCost : 0;
      yield {
        tile: to,
        way: next,
        cost: turn + (move.length ?? Math.hypot(move.x, move.y, move.z ?? 0)) * this.costOf(to),
      };
    }
    for (const { to, cost } of this.world.links.get(keyOf(tile))?.values() ?? []) {
      if (cost < Infinity && this.costOf(to) < Infinity) yield { tile: to, way: 0, cost };
    }
  }

  /** Returns `{ tile, cost }` for the key of every tile that can be reached. */
  reach(starts) {
    const open = new TinyQueue(
      starts.filter((tile) => this.costOf(tile) < Infinity).map((tile) => ({ tile, way: 0, cost: 0 })),
      (a, b) => a.cost - b.cost,
    );
    const [settled, reached] = [new Set(), new Map()];
    while (open.length > 0) {
      const state = open.pop();
      const key = keyOf(state.tile);
      if (settled.has(key * 1e5 + state.way)) continue;
      settled.add(key * 1e5 + state.way);
      if (!reached.has(key)) reached.set(key, state);
      for (const step of this.stepsFrom(state)) open.push({ ...step, cost: state.cost + step.cost });
    }
    return reached;
  }

  /** Returns every cost that a walk over these points can have. Two tiles may be joined in several ways. */
  costsAlong(points) {
    let states = this.costOf(points[0]) < Infinity ? [{ tile: points[0], way: 0, cost: 0 }] : [];
    for (const point of points.slice(1)) {
      const next = states.flatMap((state) =>
        [...this.stepsFrom(state)]
          .filter(({ tile }) => keyOf(tile) === keyOf(point))
          .map((step) => ({ ...step, cost: state.cost + step.cost })),
      );
      next.sort((a, b) => a.cost - b.cost);
      states = [...new Map(next.map((state) => [`${state.way} ${state.cost}`, state])).values()].slice(0, 200);
    }
    return states.map(({ cost }) => cost);
  }

  checkPath({ points, cost }, from) {
    ok(keyOf(points[0]) === keyOf(from), 'the path begins at the start');
    const costs = this.costsAlong(points);
    ok(
      costs.some((other) => isClose(other, cost)),
      `the path costs ${cost}, and can be walked for ${costs.slice(0, 3)}`,
    );
  }

  squaredDistance(a, b) {
    const [x, y, z] = [a.x - b.x, a.y - b.y, (a.z ?? 0) - (b.z ?? 0)];
    return x * x + y * y + z * z + (this.rules.moves === 'hex' ? x * y : 0);
  }
}
