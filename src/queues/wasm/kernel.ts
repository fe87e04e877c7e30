import type { Kernel } from '../../../build/boundary/queues.js';
import binary from '../../../build/release/queues.js';
import { Runtime } from '../../runtime/runtime.js';

export * from '../../../build/boundary/queues.js';

export const kernel = {} as Kernel;
export const runtime: Runtime<Kernel> = /* @__PURE__ */ new Runtime(kernel, binary);
