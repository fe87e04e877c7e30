import { instantiateSync } from '@assemblyscript/loader';
import decoder from '../../build/release/decoder.js';

export type Imports = Parameters<typeof instantiateSync>[1];

/** The exports of assembly/decoder. */
interface Decoder {
  memory: WebAssembly.Memory;
  decode(textLength: number): number;
}

function decode(text: string): Uint8Array<ArrayBuffer> {
  const { memory, decode } = instantiate<Decoder>(new WebAssembly.Module(new Uint8Array(decoder)));
  const bytes = new Uint8Array(memory.buffer);
  bytes.set(new TextEncoder().encode(text));
  return bytes.subarray(0, decode(text.length));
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
