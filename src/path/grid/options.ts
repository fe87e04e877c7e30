// Checks the options of `Grid`'s methods, and fills in their defaults.

import { wrongNumber, wrongType, wrongValue } from '../../support/checks.js';
import { toNumberArray } from '../../support/numbers.js';
import { readChoice, readLimit, readOptions, readSwitch } from '../../support/options.js';
import { Rule } from '../kernel.js';
import { cellsOf, type Extent } from './points.js';
import type { Agent, FlowFieldOptions, GridOptions, GridSearchOptions, PathOptions } from './types.js';

/** The rectangle of cells that a unit covers. */
export interface Shape {
  width: number;
  height: number;
  /** True if it came from the option `body`, and false if from `size` or the default. */
  isBody: boolean;
}

/** `PathOptions` after checking, with every default filled in. */
export interface CheckedPathOptions extends Required<Omit<PathOptions, 'avoid' | 'size' | 'body'>> {
  shape: Shape;
  /** The numbers of the cells to avoid. */
  avoid: number[];
  /** Whether distance to a goal is measured from the unit's closest cell, and not from its top left cell. */
  measuresFromBody: boolean;
}

/** The options of every method that searches a grid. */
export type AnyOptions = GridSearchOptions & FlowFieldOptions;

const RULES = {
  'no-corner-cutting': Rule.NoCornerCutting,
  never: Rule.Never,
  'one-corner': Rule.OneCorner,
  always: Rule.Always,
};
/** The first choice is the default, here and in ALGORITHMS. */
const DIAGONALS = ['no-corner-cutting', 'never', 'one-corner', 'always'] as const;
export const AGENT_OPTIONS = ['size', 'body', 'avoid', 'maxCost'] as const;
export const PATH_OPTIONS = [...AGENT_OPTIONS, 'algorithm', 'nearest', 'within', 'leaveWall', 'smooth'] as const;
const ALGORITHMS = ['auto', 'astar', 'jps', 'dijkstra'] as const;

export function readRule(method: string, { diagonal }: GridOptions): Rule {
  return RULES[readChoice(method, 'diagonal', diagonal, DIAGONALS)];
}

export const ONE_CELL: Shape = { width: 1, height: 1, isBody: false };

function readSide(method: string, name: string, side: number): number {
  if (!Number.isInteger(side) || side < 1) throw wrongNumber(method, name, side, 'a whole number from 1 up');
  return side;
}

function readShape(method: string, size: Agent['size'], body: Agent['body']): Shape {
  if (body === undefined) {
    return size === undefined ? ONE_CELL : { width: readSide(method, 'size', size), height: size, isBody: false };
  }
  if (size !== undefined) throw new TypeError(`${method}: size and body do not go together. Pass only body.`);
  if (typeof body !== 'object' || body === null) {
    return { width: readSide(method, 'body', body), height: body, isBody: true };
  }
  const width = readSide(method, 'body.width', body.width);
  return { width, height: readSide(method, 'body.height', body.height), isBody: true };
}

/** Checks the options of a search. `names` lists those that the calling method takes, and any other is refused. */
export function readPathOptions(
  method: string,
  options: AnyOptions | undefined,
  names: readonly (keyof AnyOptions)[],
  extent: Extent,
): CheckedPathOptions {
  const { algorithm, nearest, within, maxCost, size, body, avoid, leaveWall, smooth } = readOptions(
    method,
    options,
    names,
  );
  const shape = readShape(method, size, body);
  if (avoid !== undefined && !Array.isArray(avoid)) throw wrongType(method, 'avoid', avoid, 'an array of points');
  return {
    algorithm: readChoice(method, 'algorithm', algorithm, ALGORITHMS),
    nearest: readSwitch(method, 'nearest', nearest),
    within: readLimit(method, 'within', within, 0),
    maxCost: readLimit(method, 'maxCost', maxCost, Infinity),
    shape,
    measuresFromBody: shape.isBody && (within !== undefined || nearest === true),
    avoid: avoid ? cellsOf(method, 'avoid', avoid, extent) : [],
    leaveWall: readSwitch(method, 'leaveWall', leaveWall),
    smooth: readSwitch(method, 'smooth', smooth),
  };
}

/** Checks the option `goalCosts`, and returns a copy. */
export function readGoalCosts(method: string, given: ArrayLike<number>, goalCount: number): number[] {
  const costs = toNumberArray(method, 'goalCosts', given);
  if (costs.length !== goalCount) {
    throw wrongValue(method, 'goalCosts.length', costs.length, `one cost for each goal, which makes ${goalCount}`);
  }
  return Array.from(costs, (cost, index) => {
    // Adding 0 turns -0 into 0.
    if (cost >= 0 && cost < Infinity) return cost + 0;
    throw wrongValue(method, `goalCosts[${index}]`, cost, 'a finite number from 0 up');
  });
}
