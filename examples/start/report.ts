/** Runs `work`, and returns its result and its time in words. */
export function timed<T>(work: () => T): [result: T, time: string] {
  const start = performance.now();
  const result = work();
  return [result, `${number(performance.now() - start)} ms`];
}

export function number(value: number): string {
  return value.toLocaleString('en-US', { maximumFractionDigits: value < 100 ? 2 : 0 });
}

/** How many of the distances are finite, and the largest of those with its index. */
export function reachOf(distances: Float64Array): { count: number; farthest: number; distance: number } {
  const reach = { count: 0, farthest: 0, distance: -1 };
  distances.forEach((distance, index) => {
    if (distance === Infinity) return;
    reach.count++;
    if (distance > reach.distance) Object.assign(reach, { farthest: index, distance });
  });
  return reach;
}
