import { wrongType } from '../common/checks.js';

/** By the byte-order mark or, without one, by which half of an ASCII character is zero. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : 'utf-8';
}

function decode(method: string, source: string | Uint8Array): string {
  if (typeof source === 'string') return source;
  if (!ArrayBuffer.isView(source)) {
    throw wrongType(method, 'source', source, "the file's text, or its bytes as a Uint8Array");
  }
  // A copy, since TextDecoder refuses shared memory.
  const bytes = new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice();
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** The lines of a text file that are not blank, trimmed, however the file was saved. */
export class Lines {
  /** Of the line last returned, counted from 1. */
  number = 0;
  readonly #method: string;
  readonly #text: string;
  readonly #pattern = /([^\r\n]*)(?:\r{0,2}\n|\r|$)/y;

  constructor(method: string, source: string | Uint8Array) {
    this.#method = method;
    // Old tools end a file with Ctrl-Z.
    const text = decode(method, source);
    this.#text = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  }

  next(): string | undefined {
    while (this.#pattern.lastIndex < this.#text.length) {
      this.number++;
      // This trims a byte-order mark too.
      const line = this.#pattern.exec(this.#text)![1].trim();
      if (line !== '') return line;
    }
    return undefined;
  }

  /** `problem` ends with a remedy. */
  error(problem: string): RangeError {
    return new RangeError(`${this.#method}: line ${Math.max(this.number, 1)}: ${problem}`);
  }
}
