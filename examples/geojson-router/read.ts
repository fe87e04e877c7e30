// Reads the lines of a GeoJSON document (RFC 7946) as roads.

import { isPosition, isSamePosition, type Position } from './geometry.js';
import { directionsOf, type Directions } from './one-way.js';
import type { Properties } from './tags.js';

export interface Road extends Directions {
  /** At least two, of which no two in a row are the same. */
  positions: Position[];
  /** Those of the feature that the line is part of. */
  properties: Properties;
}

const NOT_LINES: unknown[] = ['Point', 'MultiPoint', 'Polygon', 'MultiPolygon'];
/** An error message shows at most this many characters of a wrong value. */
const SHOWN_CHARACTERS = 60;

/** Reads the contents of a GeoJSON file. A byte-order mark is skipped. */
export function parseRoads(text: string): Road[] {
  if (text.trim() === '') throw new SyntaxError('The file is empty, but it must hold a GeoJSON object.');
  let geojson: unknown;
  try {
    geojson = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new SyntaxError(`The file is not JSON: ${(error as Error).message}.`, { cause: error });
  }
  return readRoads(geojson);
}

/** Gives a road for each line of a GeoJSON object. Points, polygons, empty lines and null geometries are left out. */
export function readRoads(geojson: unknown): Road[] {
  return roadsIn(geojson, {}, 'GeoJSON');
}

/** `path` says where the value is in the document, for error messages. */
function roadsIn(value: unknown, properties: Properties, path: string): Road[] {
  const object = (value ?? {}) as Record<string, unknown>;
  const readEach = (key: string, read: typeof roadsIn): Road[] =>
    listAt(object[key], `${path}.${key}`).flatMap((item, index) => read(item, properties, `${path}.${key}[${index}]`));

  switch (object.type) {
    case 'FeatureCollection':
      return readEach('features', roadsIn);
    case 'GeometryCollection':
      return readEach('geometries', roadsIn);
    case 'Feature':
      if (object.geometry === null || object.geometry === undefined) return [];
      return roadsIn(object.geometry, (object.properties ?? {}) as Properties, `${path}.geometry`);
    case 'MultiLineString':
      return readEach('coordinates', readLine);
    case 'LineString':
      return readLine(object.coordinates, properties, `${path}.coordinates`);
    default:
      if (NOT_LINES.includes(object.type)) return [];
      throw unexpected(`${path}.type`, object.type, 'FeatureCollection, Feature or the name of a geometry');
  }
}

/** Gives one road, or none if the line has no length. Heights are dropped. */
function readLine(coordinates: unknown, properties: Properties, path: string): Road[] {
  const positions: Position[] = [];
  listAt(coordinates, path).forEach((position, index) => {
    if (!isPosition(position)) {
      throw unexpected(`${path}[${index}]`, position, 'two numbers, [longitude, latitude], in degrees (EPSG:4326)');
    }
    if (index === 0 || !isSamePosition(position, positions[positions.length - 1])) {
      positions.push(position.length === 2 ? position : [position[0], position[1]]);
    }
  });
  if (positions.length < 2) return [];
  const { forward, backward } = directionsOf(properties);
  return [{ positions, properties, forward, backward }];
}

function listAt(value: unknown, path: string): unknown[] {
  if (!Array.isArray(value)) throw unexpected(path, value, 'an array');
  return value;
}

function unexpected(path: string, value: unknown, expected: string): TypeError {
  const shown = JSON.stringify(value)?.slice(0, SHOWN_CHARACTERS) ?? 'missing';
  return new TypeError(`${path} is ${shown}, but it must be ${expected}.`);
}
