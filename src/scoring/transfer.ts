// Provides the block through which data that does not fit the kernel's window passes between it and JavaScript.

import { Block } from '../runtime/arena.js';
import type { WinnerAddress } from './kernel.js';

class Transfer extends Block<WinnerAddress> {
  override isBlank(): boolean {
    return true;
  }
}

/** Each use resizes it first. What it holds is valid only until any other block is resized or the user's code runs. */
export const transfer: Block<WinnerAddress> = /* @__PURE__ */ new Transfer();
