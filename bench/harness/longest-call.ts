// Times single calls, for the cases whose figure is the longest pause.

/** Makes `count` calls, and returns how many milliseconds the slowest took. */
export function longestOf(count: number, call: (index: number) => unknown): number {
  let longest = 0;
  for (let index = 0, last = performance.now(); index < count; index++) {
    call(index);
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  }
  return longest;
}
