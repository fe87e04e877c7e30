/** A longer timeout overflows, and fires at once. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** Calls `ring` after any number of milliseconds, Infinity included. Returns a function that cancels it. */
export function setAlarm(milliseconds: number, ring: () => void): () => void {
  let timer: ReturnType<typeof setTimeout>;
  function wait(left: number): void {
    timer =
      left > LONGEST_TIMEOUT
        ? setTimeout(wait, LONGEST_TIMEOUT, left - LONGEST_TIMEOUT)
        : setTimeout(ring, Math.ceil(left));
  }
  wait(milliseconds);
  return () => clearTimeout(timer);
}
