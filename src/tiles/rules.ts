// Checks the rules of a walker, and owns the block of Wasm memory that holds them. See assembly/tiles/rules.ts.

import { Block } from '../runtime/arena.js';
import { isIterable, wrongNumber, wrongType, wrongValue } from '../support/checks.js';
import { readOptions } from '../support/options.js';
import { MAX_KIND, checkArray, type Point } from './checks.js';
import { Layer } from './cost-layer.js';
import { facesOf, usableFaces, type Face, type Plane } from './faces.js';
import { MAX_FACES, MAX_LAYERS, kernel, runtime, type RulesAddress } from './kernel.js';
import { readMoves, type CheckedMove } from './moves.js';
import type { TileMap } from './tile-map.js';
import type { Rules } from './types.js';
import { stepBitOf, type WorldState } from './world-state.js';

const METHOD = 'TileWorld.walker';
/** The unit of the estimate is at most this, so that no product of it overflows. */
const MAX_UNIT = 1e100;

function readKind(name: string, kind: number): number {
  if (Number.isInteger(kind) && kind >= 1 && kind <= MAX_KIND) return kind;
  throw wrongNumber(METHOD, name, kind, `a whole number from 1 to ${MAX_KIND}, as kind 0 is never open or solid`);
}

/** Returns the kinds that are open, with their costs. */
function readCosts(costs: Rules['costs'] | undefined): Map<number, number> {
  if (typeof costs !== 'object' || costs === null || (isIterable(costs) && !('length' in costs))) {
    throw wrongType(METHOD, 'costs', costs, 'an object with a cost for each open kind, as in { 1: 1, 2: 5 }');
  }
  const open = new Map<number, number>();
  for (const [key, cost] of Object.entries(costs)) {
    if (typeof cost !== 'number' || !(cost > 0)) throw wrongNumber(METHOD, `costs[${key}]`, cost, 'a number above 0');
    if (key === '0' && cost === Infinity) continue;
    const kind = readKind('a key of costs', (String(+key) === key ? +key : key) as number);
    if (cost < Infinity) open.set(kind, cost);
  }
  return open;
}

function readLayers(layers: Rules['layers'] = [], world: WorldState): TileMap[] {
  checkArray(METHOD, 'layers', layers, 'an array of layers');
  if (layers.length > MAX_LAYERS) throw wrongValue(METHOD, 'layers.length', layers.length, `at most ${MAX_LAYERS}`);
  return Array.from(layers, (layer, index) => {
    const map = Layer.mapOf(layer, world);
    if (!map) throw wrongType(METHOD, `layers[${index}]`, layer, "a result of this world's layer()");
    return map;
  });
}

/** A tile that must be open or solid, with a bit for each move that needs that, in two halves of 32. */
interface Condition {
  offset: Point;
  isSolid: boolean;
  moves: [low: number, high: number];
}

function conditionsOf(moves: CheckedMove[]): Condition[] {
  const conditions = new Map<number, Condition>();
  function add(offset: Point, isSolid: boolean, move: number): void {
    // Offsets differ by less than 32 along each axis, so each condition has a key of its own.
    const key = 2 * (offset.x + 32 * (offset.y + 32 * offset.z)) + Number(isSolid);
    if (!conditions.has(key)) conditions.set(key, { offset, isSolid, moves: [0, 0] });
    conditions.get(key)!.moves[move >> 5] |= 1 << (move & 31);
  }
  moves.forEach((move, index) => {
    for (const offset of [move, ...move.open]) add(offset, false, index);
    for (const offset of move.solid) add(offset, true, index);
  });
  return [...conditions.values()];
}

/** Numbers the ways in x and y that the moves go, from 1 up. A move straight up or down gets 0. */
function headingsOf(moves: CheckedMove[]): number[] {
  const ways: Point[] = [];
  return moves.map((move) => {
    if (move.x === 0 && move.y === 0) return 0;
    const known = ways.findIndex(({ x, y }) => x * move.y === y * move.x && x * move.x + y * move.y > 0);
    return known >= 0 ? known + 1 : ways.push(move);
  });
}

/** The JavaScript handle of the kernel's `Rules`. */
export class RulesBlock extends Block<RulesAddress> {
  readonly layers: TileMap[];
  /** No move costs less than this. */
  readonly unit: number;
  /** Whether some cheapest path is always canonical, as long as no step is closed. */
  readonly hasCanonicalPaths: boolean;
  private readonly planes: Plane[];
  private readonly faces: Face[];
  /** The stairs that the kernel's faces allow for. */
  private stairs: readonly Plane[] | undefined = undefined;

  constructor(rules: Rules, world: WorldState) {
    super();
    const given = readOptions(METHOD, rules, ['costs', 'moves', 'solid', 'layers', 'turnCost']);
    const { moves: shape, solid = [], turnCost = 0 } = given;
    const costs = readCosts(given.costs);
    const moves = readMoves(METHOD, shape!);
    checkArray(METHOD, 'solid', solid, 'an array of kinds');
    const solidKinds = Array.from(solid, (kind, index) => readKind(`solid[${index}]`, kind));
    this.layers = readLayers(given.layers, world);
    if (!Number.isFinite(turnCost) || turnCost < 0) {
      throw wrongNumber(METHOD, 'turnCost', turnCost, 'a finite number from 0 up');
    }

    const leastLength = moves.length === 0 ? 1 : Math.min(...moves.map(({ length }) => length));
    const leastCost = Math.min(...costs.values());
    this.unit = Math.min(leastCost * leastLength, MAX_UNIT);
    this.planes = moves.map(({ x, y, z, length }) => ({ x, y, z, cost: length / leastLength }));
    this.faces = facesOf(this.planes);

    const conditions = conditionsOf(moves);
    const headings = headingsOf(moves);
    const address = runtime.resize(this, kernel.rulesBytesFor(moves.length, conditions.length));
    const commonCost = new Set(costs.values()).size === 1 ? leastCost : Infinity;
    kernel.initRules(address, moves.length, turnCost, commonCost, Number(shape === 'hex'));
    for (const [kind, cost] of costs) kernel.addOpenKind(address, kind, cost);
    for (const kind of solidKinds) kernel.addSolidKind(address, kind);
    moves.forEach((move, index) => {
      const heading = turnCost > 0 ? headings[index] : 0;
      kernel.setMove(address, index, move.x, move.y, move.z, move.length, heading, stepBitOf(move));
    });
    const hasOneCost = commonCost < Infinity && this.layers.length === 0;
    if (turnCost === 0) kernel.findFutileMoves(address, Number(hasOneCost));
    this.hasCanonicalPaths = hasOneCost && turnCost === 0 && (shape === 'square8' || shape === 'cube26');
    for (const { offset, isSolid, moves } of conditions) {
      kernel.addCondition(address, offset.x, offset.y, offset.z, Number(isSolid), ...moves);
    }
  }

  /** Gives the kernel the faces for the moves and these stairs, unless it has them. */
  allowFor(stairs: readonly Plane[]): void {
    if (stairs === this.stairs) return;
    const { unit } = this;
    const planes = stairs.map(({ x, y, z, cost }) => ({ x, y, z, cost: Math.min(cost && cost / unit, MAX_UNIT) }));
    const faces = usableFaces(facesOf(planes, this.faces), [...this.planes, ...planes]);
    const address = runtime.locate(this);
    faces.slice(0, MAX_FACES).forEach(({ x, y, z }, index) => kernel.setFace(address, index, x, y, z, unit));
    this.stairs = stairs;
  }
}
