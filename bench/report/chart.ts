// Draws the bar chart of the headline ratios, as SVG.

import { format } from '../harness/format.js';
import { formatRange, isDraw, type Outcome } from '../harness/ratios.js';
import type { Run } from '../harness/results.js';
import { titledOutcomes } from './titles.js';

/** Each bar's label, its peer, and how to find its ratio among the titles. */
const BARS: [label: string, peer: string, title: RegExp][] = [
  ['rbush-knn, 10 nearest', 'as shipped', /: rbush-knn, k = 10 \(.*priority\)/],
  ['geokdbush, 10 nearest', 'as shipped', /: geokdbush, k = 10 \(.*priority\)/],
  ["graphlib's Dijkstra", 'as shipped', /: graphlib/],
  ['Push and pop, 100 entries', 'best JS heap', /^IndexedHeap: fill and drain, 100 /],
  ['Push and pop, 100,000', 'best JS heap', /^IndexedHeap: fill and drain, 100,000 /],
  ['Decrease-key, 200,000', 'best JS heap', /^Decrease-key.*: 200,000 /],
  ['String keys, 1,000', 'Map + indexed heap', /^PriorityMap: n .*string keys, 1,000 \(Map . indexed heap ÷/],
  ['String keys, 200,000', 'Map + indexed heap', /^PriorityMap: n .*string keys, 200,000 \(Map . indexed heap ÷/],
  ['Integer keys, 1,000', 'Map + indexed heap', /^PriorityMap: n .*dense integer keys, 1,000 \(Map . indexed heap ÷/],
  [
    'Integer keys, 200,000',
    'Map + indexed heap',
    /^PriorityMap: n .*dense integer keys, 200,000 \(Map . indexed heap ÷/,
  ],
  ['Top 100 of 10 million', 'tuned JS loop', /^Top k: 10,000,000 Float64, k = 100 .*÷ topK/],
  ['Top 100,000 of 10 million', 'tuned JS loop', /^Top k: 10,000,000 Float64, k = 100,000 /],
  ['Top 10 of each row of 1,000', 'onnxruntime', /^Top k of each row: .* 1,000 Float32, k = 10 \(onnx/],
  ['Top 3 of each of 10,000 groups', 'JS loop', /^Top k of each group: 10,000 integers, 5 million rows, k = 3 \(loop/],
  ['Nearest vectors, one query', 'usearch or hnswlib', /^Nearest vectors: 100,000 × 384, cosine \(usearch/],
  ['Nearest vectors, 256 queries', 'onnxruntime', /^Nearest vectors against onnx.* 384, 256 queries/],
  ['Grid, A*', 'tuned JS A*', /^Grid paths: geometric mean .*'astar'/],
  ['Grid, jump points', 'tuned JS jump points', /^Grid paths: geometric mean \(tuned JPS/],
  ['Grid over biomes', 'tuned JS A*', /^Grid paths over biomes: geometric mean .*findPath/],
  ['The same, with a hierarchy', 'tuned JS A*, unprepared', /^Grid paths over biomes: geometric mean .*maxBytes/],
  ['TileWorld, a colony', 'A* by hand', /^Paths in worlds.*random tiles: colony .*by hand/],
  ['Graph.distances, Rome', 'JS Dijkstra', /Rome .*Graph.distances\)/],
  ['Graph.findPath, Rome', 'A* by hand', /^A route between.*: Rome .*by hand ÷ unprepared/],
  ['The same, with a hierarchy', 'A* by hand, unprepared', /^A route between.*: Rome .*by hand ÷ prepared/],
];

// All lengths are in pixels.
const WIDTH = 900;
const ROW_HEIGHT = 28;
const TOP = 64;
/** Where the labels end. */
const LABELS_X = 240;
/** Where a ratio of 1 lies, and every bar starts. */
const ONE_X = 320;
const TICKS = [0.5, 1, 2, 5, 10, 30, 100];
/** The width of a factor of ten. It leaves room for the words beside a bar of 200×. */
const DECADE = 130;

/** Returns where a ratio lies. One that is too low for the scale is put beside the labels. */
function xOf(ratio: number): number {
  return Math.max(LABELS_X, Math.round(ONE_X + DECADE * Math.log10(ratio)));
}

function colourOf(outcome: Outcome): string {
  if (isDraw(outcome)) return '#6b7699';
  return outcome.median < 1 ? '#ff7a90' : '#4fd6be';
}

/** Draws a bar up to the median and a line over the range, and writes both beside them. */
function barOf(label: string, peer: string, outcome: Outcome, y: number): string {
  const { median, least, most } = outcome;
  const [left, right] = [Math.min(xOf(median), ONE_X), Math.max(xOf(median), ONE_X)];
  const [verdict, detail] = isDraw(outcome) ? ['draw', `${format(median)}×, `] : [`${format(median)}×`, ''];
  return (
    `<text x="${LABELS_X - 8}" y="${y + 14}" text-anchor="end">${label}</text>` +
    `<rect x="${left}" y="${y}" width="${Math.max(right - left, 2)}" height="18" rx="2" fill="${colourOf(outcome)}"/>` +
    `<path d="M${xOf(least)} ${y + 9}H${xOf(most)}" stroke="#e8ecf8" stroke-width="2"/>` +
    `<text x="${Math.max(xOf(most), ONE_X) + 8}" y="${y + 14}"><tspan font-weight="bold">${verdict}</tspan> ` +
    `<tspan fill="#9ba7c9">(${detail}${formatRange(outcome)}) ${peer}</tspan></text>`
  );
}

/** A bar chart of the headline ratios, on a logarithmic scale. */
export function chartOf(run: Run): string {
  const outcomes = [...titledOutcomes(run)];
  const bottom = TOP + BARS.length * ROW_HEIGHT;
  const ticks = TICKS.map(
    (tick) =>
      `<path d="M${xOf(tick)} ${TOP - 6}V${bottom}" stroke="${tick === 1 ? '#9ba7c9' : '#2b3557'}"/>` +
      `<text x="${xOf(tick)}" y="${bottom + 18}" text-anchor="middle" fill="#9ba7c9">${format(tick)}×</text>`,
  );
  const bars = BARS.map(([label, peer, pattern], row) => {
    const matches = outcomes.filter(([title]) => pattern.test(title));
    if (matches.length !== 1) {
      throw new Error(`The bar "${label}" needs one ratio, but the run has ${matches.length} that match.`);
    }
    return barOf(label, peer, matches[0][1], TOP + row * ROW_HEIGHT);
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 34}" font-family="system-ui, sans-serif" font-size="13" fill="#e8ecf8">`,
    '<rect width="100%" height="100%" rx="12" fill="#0b1020"/>',
    `<text x="20" y="34" font-size="17" font-weight="bold">How many times as fast keyheap is, on ${run.engine}</text>`,
    ...ticks,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
