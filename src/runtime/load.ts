import { instantiateSync } from '@assemblyscript/loader';

export type Imports = Parameters<typeof instantiateSync>[1];

/**
 * A byte is a digit in base 86, written from "(" up, behind a "'" if it is one 86 more and a "&" if two. Unlike base64,
 * that spells a run of bytes the same way wherever it stands, and so gzips a quarter smaller.
 */
function decode(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new TextEncoder().encode(text);
  let length = 0;
  for (let index = 0, end = bytes.length; index < end;) {
    const code = bytes[index++];
    bytes[length++] = code < 40 ? bytes[index++] - 40 + 86 * (40 - code) : code - 40;
  }
  return bytes.subarray(0, length);
}

/** Compiles an embedded binary, or says why this engine will not. */
export function compile(binary: string): WebAssembly.Module {
  if (typeof WebAssembly === 'undefined') {
    throw new Error(
      'keyheap needs WebAssembly, which is missing here. Turn it on (no --jitless, no lockdown mode) or use another engine.',
    );
  }
  try {
    return new WebAssembly.Module(decode(binary));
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
