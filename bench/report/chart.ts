import { format, type Run } from '../harness/results.js';
import { titledRatios } from './tables.js';

/** Each bar's label, its rival, and how to find its ratio among the titles. */
const BARS: [label: string, rival: string, title: RegExp][] = [
  ['Push and pop, 100 entries', 'best JS heap', /^IndexedHeap: fill and drain, 100 /],
  ['Push and pop, 1,000', 'best JS heap', /^IndexedHeap: fill and drain, 1,000 /],
  ['Push and pop, 100,000', 'best JS heap', /^IndexedHeap: fill and drain, 100,000 /],
  ['Push and pop, 1,000,000', 'best JS heap', /^IndexedHeap: fill and drain, 1,000,000 /],
  ['Decrease-key, 200,000', 'best JS heap', /^Decrease-key.*: 200,000 /],
  ['String keys, 200,000', 'Map + flatqueue', /^PriorityMap.*string keys, 200,000 .*keyheap\)/],
  ['Top 100 of 10 million', 'tuned JS loop', /^Top k: 10,000,000 Float64, k = 100 /],
  ['Top 100,000 of 10 million', 'tuned JS loop', /^Top k: 10,000,000 Float64, k = 100,000 /],
  ['Dijkstra in JS over IndexedHeap', 'best JS heap', /Rome .*IndexedHeap\)/],
  ['Graph.distances, Rome', 'JS Dijkstra', /Rome .*Graph.distances\)/],
  ['Grid.findPath, nine maps', 'tuned JS A*', /^Grid paths: geometric mean \(tuned A\* ÷ findPath/],
  ['Graph.findPath, Rome, prepared', 'ngraph.path', /Rome .*prepared\)/],
];

const [WIDTH, ROW, TOP, LABELS, ONE] = [820, 28, 64, 240, 300];
const TICKS = [0.5, 1, 2, 5, 10, 20, 50];

function xOf(ratio: number): number {
  return Math.round(ONE + 190 * Math.log10(ratio));
}

/** A bar chart of the headline ratios, on a logarithmic scale. */
export function chartOf(run: Run): string {
  const ratios = titledRatios(run);
  const bottom = TOP + BARS.length * ROW;
  const ticks = TICKS.map(
    (tick) =>
      `<path d="M${xOf(tick)} ${TOP - 6}V${bottom}" stroke="${tick === 1 ? '#9ba7c9' : '#2b3557'}"/>` +
      `<text x="${xOf(tick)}" y="${bottom + 18}" text-anchor="middle" fill="#9ba7c9">${tick}×</text>`,
  );
  const bars = BARS.map(([label, rival, pattern], row) => {
    const { value } = ratios.find(([title]) => pattern.test(title))![1];
    const [y, left, right] = [TOP + row * ROW, Math.min(xOf(value), ONE), Math.max(xOf(value), ONE)];
    return (
      `<text x="${LABELS - 8}" y="${y + 14}" text-anchor="end">${label}</text>` +
      `<rect x="${left}" y="${y}" width="${Math.max(right - left, 2)}" height="18" rx="2" fill="${value < 1 ? '#ff7a90' : '#4fd6be'}"/>` +
      `<text x="${right + 8}" y="${y + 14}"><tspan font-weight="bold">${format(value)}×</tspan> <tspan fill="#9ba7c9">${rival}</tspan></text>`
    );
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 34}" font-family="system-ui, sans-serif" font-size="13" fill="#e8ecf8">`,
    '<rect width="100%" height="100%" rx="12" fill="#0b1020"/>',
    `<text x="20" y="34" font-size="17" font-weight="bold">How many times as fast as the rival, on ${run.engine}</text>`,
    ...ticks,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
