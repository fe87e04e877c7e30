// Reads OpenStreetMap's tags from a feature's properties, in the forms that the common exports give them.

export type Properties = Record<string, unknown>;

/** Reads a tag from an object, from JSON text, or from a string such as "oneway"=>"yes","lanes"=>"2". */
function packedTag(packed: unknown, key: string): unknown {
  if (typeof packed !== 'string') return (packed as Properties | null | undefined)?.[key];
  if (!packed.trimStart().startsWith('{')) return packed.split(`"${key}"=>"`)[1]?.split('"')[0];
  try {
    return (JSON.parse(packed) as Properties)[key];
  } catch {
    return undefined;
  }
}

/**
 * Returns a tag's value in lower case, or '' if the road has none. The tags may be the properties themselves or lie in
 * `tags`. GDAL, and so ogr2ogr and QGIS, puts most of them in `other_tags` or `all_tags`.
 */
export function tagOf(properties: Properties, key: string): string {
  const value =
    properties[key] ??
    packedTag(properties.tags, key) ??
    packedTag(properties.other_tags, key) ??
    packedTag(properties.all_tags, key);
  return String(value ?? '')
    .trim()
    .toLowerCase();
}

/** The values of `tunnel` for a road at ground level. Geofabrik's shapefiles write F for false. */
const NOT_UNDERGROUND = ['', 'no', 'false', '0', 'f', 'building_passage'];

export function isTunnel({ properties }: { properties: Properties }): boolean {
  return !NOT_UNDERGROUND.includes(tagOf(properties, 'tunnel'));
}
