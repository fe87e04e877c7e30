/**
 * Thrown when a queue or grid is changed under something that depends on it: an iterator, a callback
 * or a sliced search. The call that throws it has no effect.
 */
export class ConcurrentModificationError extends Error {
  override name = 'ConcurrentModificationError';
}
