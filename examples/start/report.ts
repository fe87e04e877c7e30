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

/** Only to a terminal, where the next line replaces it. */
function showProgress(done: number, total: number): void {
  if (!process.stderr.isTTY || (done < total && done % Math.ceil(total / 20) !== 0)) return;
  process.stderr.write(`\rSolved ${done} of ${total}${done === total ? '\n' : ''}`);
}

/** Prints and returns whether every query costs what is published. A published cost of 0 may also mean no path. */
export function checkCosts<Query extends { cost: number }>(
  queries: Query[],
  tolerance: number,
  costOf: (query: Query) => number,
): boolean {
  const [wrong, time] = timed(() =>
    queries.flatMap((query, index) => {
      const found = costOf(query);
      showProgress(index + 1, queries.length);
      const agrees = Math.abs(found - query.cost) <= tolerance || (query.cost === 0 && found === Infinity);
      return agrees ? [] : [`Query ${index + 1} costs ${found}, but the file says ${query.cost}.`];
    }),
  );
  for (const line of wrong.slice(0, 10)) console.log(line);
  console.log(
    `${number(queries.length - wrong.length)} of ${number(queries.length)} queries match their published cost, in ${time}.`,
  );
  return wrong.length === 0;
}
