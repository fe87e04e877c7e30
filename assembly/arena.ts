/** Where static data ends. JavaScript hands out all memory from there on. */
export function arenaStart(): usize {
  return (__heap_base + 63) & ~63;
}
