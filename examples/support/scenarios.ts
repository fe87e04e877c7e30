import type { Point } from 'keyheap/path';

/** Published costs are rounded. */
export const COST_TOLERANCE = 0.006;

/** A query of a Moving AI scenario file. Its cost is for eight directions with no corner cutting. */
export interface Scenario {
  from: Point;
  to: Point;
  cost: number;
}

export function parseScenarios(bytes: Uint8Array): Scenario[] {
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0xfe || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
  const lines = new TextDecoder(encoding).decode(bytes).split(/\r{0,2}\n|\r/);
  const scenarios = lines.flatMap((line, index) => {
    if (/^\s*(version\b.*)?$/i.test(line)) return [];
    // Counted from the end, since the name of the map may have spaces.
    const fields = line.trim().split(/\s+/);
    const numbers = fields.slice(-7).map(Number);
    if (fields.length < 9 || numbers.some(Number.isNaN)) {
      throw new RangeError(
        `Scenario line ${index + 1} is not "bucket map width height startX startY goalX goalY cost".`,
      );
    }
    const [, , fromX, fromY, toX, toY, cost] = numbers;
    return [{ from: { x: fromX, y: fromY }, to: { x: toX, y: toY }, cost }];
  });
  if (scenarios.length === 0) throw new RangeError('The scenario file has no queries. Remove it, or pass a whole one.');
  return scenarios;
}

/** About `count` items, evenly spread: scenario files rise in length. */
export function strideOf<T>(items: T[], count: number): T[] {
  const stride = Math.ceil(items.length / count);
  return items.filter((_, index) => index % stride === stride >> 1);
}
