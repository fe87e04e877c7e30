import { Span } from './span';

/**
 * Bulk data passes between JavaScript and a binary through this window, a piece at a time. It is small enough to stay
 * in the first-level cache between a copy and the work on it. Measured.
 */
export const WINDOW_BYTES: i32 = 16384;
export const WINDOW: usize = memory.data(WINDOW_BYTES, 64);

export class Window {
  @inline static as<T>(): Span<T> {
    return changetype<Span<T>>(WINDOW);
  }

  /** For entries, the first half holds ids and the second their priorities. */
  @inline static get ids(): Span<f64> {
    return changetype<Span<f64>>(WINDOW);
  }

  @inline static get priorities(): Span<f64> {
    return changetype<Span<f64>>(WINDOW + WINDOW_BYTES / 2);
  }
}
