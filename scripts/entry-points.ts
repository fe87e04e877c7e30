/** Each is `src/NAME/index.ts`. The bundles, the exports of package.json and the API reports follow this list. */
const NAMES = ['async', 'bullmq', 'path', 'shared', 'tiles', 'vectors'];

export interface EntryPoint {
  /** As in the exports of package.json. */
  subpath: string;
  /** Below src/ and each build, with no ending. */
  file: string;
}

export const ENTRY_POINTS: EntryPoint[] = [
  { subpath: '.', file: 'index' },
  ...NAMES.map((name) => ({ subpath: `./${name}`, file: `${name}/index` })),
];
