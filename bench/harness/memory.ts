import type { Trial } from './case.js';

/** The JavaScript heap, and the buffers and Wasm memory beside it. Node only. */
function bytesInUse(): number {
  // Buffers are freed a collection late.
  for (let pass = 0; pass < 3; pass++) globalThis.gc!();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** The memory that the result of `fill` keeps. */
export function bytesPerEntry(size: number, fill: () => object): Trial {
  const kept: object[] = [];
  let bytes = 0;
  return {
    units: size,
    run() {
      const before = bytesInUse();
      kept.push(fill());
      bytes = bytesInUse() - before;
      return size;
    },
    figure: () => bytes / size,
  };
}
