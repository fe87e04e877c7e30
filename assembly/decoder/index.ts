// The binary that turns the text of each other one back into bytes. Cold JavaScript takes a millisecond longer.

/**
 * Decodes the text at the start of memory in place, and returns the number of bytes.
 *
 * A byte is a digit in base 86, written from "(" up, behind a "'" if it is one 86 more and a "&" if two. Unlike base64,
 * that spells a run of bytes the same way wherever it stands, and so gzips a quarter smaller.
 */
export function decode(textLength: usize): usize {
  let length: usize = 0;
  for (let index: usize = 0; index < textLength;) {
    const code = <i32>load<u8>(index++);
    store<u8>(length++, code < 40 ? load<u8>(index++) - 40 + 86 * (40 - code) : code - 40);
  }
  return length;
}
