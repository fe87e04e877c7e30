// Decodes a text file whose encoding is not known in advance.

/** Decodes UTF-8 or UTF-16. It recognizes UTF-16 by a byte-order mark, or by a zero byte in the first character. */
export function decodeText(bytes: Uint8Array): string {
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0xfe || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

/** Returns the lines of a file, without the space around each. Old tools end a file with Ctrl-Z, which is left out. */
export function linesOf(bytes: Uint8Array): string[] {
  const text = decodeText(bytes);
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).split(/\r{0,2}\n|\r/).map((line) => line.trim());
}
