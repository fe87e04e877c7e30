//     | static data | scratch | what the binary hands out |

const SCRATCH_BYTES: usize = 512;

export class Scratch {
  /**
   * Space for one routine at a time that calls nothing else. It is not static data, since each new instance
   * writes that anew, and on shared memory another thread may be at work just then.
   */
  @inline static get start(): usize {
    return (__heap_base + 63) & ~63;
  }

  /** Keeps the compiler from dropping loads that are made only to warm the cache. Wasm has no true prefetch. */
  @inline static keep(sum: i32): void {
    store<i32>(Scratch.start, sum);
  }

  @inline static get end(): usize {
    return Scratch.start + SCRATCH_BYTES;
  }
}

/** JavaScript hands out all memory from here on. */
export function arenaStart(): usize {
  return Scratch.end;
}
