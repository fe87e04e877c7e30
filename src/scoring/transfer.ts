// Passes data between JavaScript and the kernel: through its window or, if that is too small, through a block.

import { Block } from '../runtime/arena.js';
import { runtime, type WinnerAddress } from './kernel.js';

class Transfer extends Block<WinnerAddress> {
  override isBlank(): boolean {
    return true;
  }
}

/** Each use resizes it first. What it holds is valid only until any other block is resized or the user's code runs. */
export const transfer: Block<WinnerAddress> = /* @__PURE__ */ new Transfer();

/** Copies scores to the start of the kernel's window, as 32-bit or 64-bit floats. Precondition: they fit. */
export function copyToWindow(scores: ArrayLike<number>, isFloat32: boolean): void {
  if (isFloat32) runtime.floats.set(scores, 2 * runtime.window);
  else runtime.doubles.set(scores, runtime.window);
}
