// Sets up the runtime of the kernel that selects the best k scores.

import type { Kernel } from '../../build/boundary/scoring.js';
import binary from '../../build/release/scoring.js';
import { Runtime } from '../runtime/runtime.js';

export * from '../../build/boundary/scoring.js';

/** The functions of the binary. They can be called once `runtime.start` has run. */
export const kernel = {} as Kernel;
export const runtime: Runtime<Kernel> = /* @__PURE__ */ new Runtime(kernel, binary);
