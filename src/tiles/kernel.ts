// The Wasm binary of keyheap/tiles: its exports, its constants, and the runtime that loads it and manages its memory.

import type { Kernel } from '../../build/boundary/tiles.js';
import binary from '../../build/release/tiles.js';
import { Runtime } from '../runtime/runtime.js';

export * from '../../build/boundary/tiles.js';

/** The exports of the binary. The object is empty until `runtime.start()` has loaded it. */
export const kernel = {} as Kernel;
export const runtime: Runtime<Kernel> = /* @__PURE__ */ new Runtime(kernel, binary);
