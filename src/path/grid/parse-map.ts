import { show } from '../../common/checks.js';
import { Lines } from '../text.js';
import { MAX_CELLS, type Terrain } from './terrain.js';

const HEADER_WORD = /^(type|height|width|map)\b/i;
/** Moving AI's terrain: ground, grass and swamp; then out of bounds twice, trees, and water, which land units cannot enter. */
const OPEN = '.GS';
const WALLS = '#@OTW';
const UNKNOWN = new RegExp(`[^${OPEN}${WALLS}]`, 'u');
const IS_OPEN = /* @__PURE__ */ Uint8Array.from(
  { length: 128 },
  (_, code) => +OPEN.includes(String.fromCharCode(code)),
);

interface Header {
  width?: number;
  height?: number;
}

/** Reads from `line` up to and including the `map` line. */
function readHeader(lines: Lines, line: string | undefined): Header {
  const header: Header = {};
  for (; line?.toLowerCase() !== 'map'; line = lines.next()) {
    const [word, value = '', ...rest] = line?.toLowerCase().split(/\s+/) ?? [];
    if (word === 'type' && value === 'octile' && rest.length === 0) continue;
    if ((word !== 'width' && word !== 'height') || !/^0*[1-9]\d*$/.test(value) || rest.length > 0 || word in header) {
      const found = line === undefined ? 'the end of the file' : show(line);
      throw lines.error(
        `found ${found}. A header has "type octile", "height" and "width" with a whole number each, and "map".`,
      );
    }
    header[word] = Number(value);
    if ((header.width ?? 1) * (header.height ?? 1) > MAX_CELLS) {
      throw lines.error(`a ${word} of ${value} is past the limit of ${MAX_CELLS} cells. Use a smaller map.`);
    }
  }
  if (!header.width || !header.height) {
    throw lines.error(`the header has no ${header.width ? 'height' : 'width'}. Add it before "map".`);
  }
  return header;
}

/** Reads a Moving AI map, or bare rows. */
export function parseMap(method: string, source: string | Uint8Array): Terrain {
  const lines = new Lines(method, source);
  let line = lines.next();
  let header: Header = {};
  if (HEADER_WORD.test(line ?? '')) {
    header = readHeader(lines, line);
    line = lines.next();
  }

  const width = header.width ?? line?.length ?? 0;
  const rows: string[] = [];
  for (; line !== undefined; line = lines.next()) {
    const unknown = UNKNOWN.exec(line);
    if (unknown) {
      throw lines.error(
        `cell ${unknown.index + 1} is ${show(unknown[0])}. Use one of ${OPEN} for ground, or of ${WALLS} for a wall.`,
      );
    }
    if (line.length !== width) {
      throw lines.error(`the row has ${line.length} cells, but the width is ${width}. Make them agree.`);
    }
    if (rows.length === header.height) {
      throw lines.error(`there are more rows than the height, ${header.height}. Make them agree.`);
    }
    if (rows.push(line) * width > MAX_CELLS) {
      throw lines.error(`the map is past the limit of ${MAX_CELLS} cells. Use a smaller one.`);
    }
  }
  if (rows.length < (header.height ?? 1)) {
    throw lines.error(
      `the file ends after ${rows.length} rows, but needs ${header.height ?? 'at least 1'}. Pass a whole map.`,
    );
  }

  const open = new Uint8Array(width * rows.length);
  rows.forEach((row, y) => {
    for (let x = 0; x < width; x++) open[y * width + x] = IS_OPEN[row.charCodeAt(x)];
  });
  return { width, height: rows.length, open };
}
