import { instantiateSync } from '@assemblyscript/loader';

type Imports = Parameters<typeof instantiateSync>[1];

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** Compiles an embedded binary, or says why this engine will not. */
export function compile(base64: string): WebAssembly.Module {
  if (typeof WebAssembly === 'undefined') {
    throw new Error(
      'keyheap needs WebAssembly, which is missing here. Turn it on (no --jitless, no lockdown mode) or use another engine.',
    );
  }
  try {
    return new WebAssembly.Module(decode(base64));
  } catch (cause) {
    throw new Error(
      `keyheap could not compile its WebAssembly. Under a content security policy, add 'wasm-unsafe-eval' to script-src; ` +
        `otherwise use an engine with Wasm SIMD (Chrome 115, Firefox 89, Safari 16.4, Node 20). ${String(cause)}`,
      { cause },
    );
  }
}

/** The raw exports of a new instance. The loader's wrappers would keep the engine from inlining calls. */
export function instantiate<Exports>(module: WebAssembly.Module, imports?: Imports): Exports {
  return { ...instantiateSync(module, imports).instance.exports } as Exports;
}
