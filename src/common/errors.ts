/**
 * Thrown when a queue or grid is changed under something that depends on it: an iterator, a callback
 * or a sliced search. The call that throws it has no effect.
 */
export class ConcurrentModificationError extends Error {
  override name = 'ConcurrentModificationError';
}

/** Thrown by a write to a closed queue, and by a wait for an entry once a closed queue is empty. */
export class QueueClosedError extends Error {
  override name = 'QueueClosedError';
}
