/** What `crossClosingWall` must give. A path goes 63 steps across, and down and up again by the length of the wall. */
export const CROSSINGS = [
  'A wall of 16: 96 cells at a cost of 95.',
  'A wall of 32: 128 cells at a cost of 127.',
  'A wall of 48: 160 cells at a cost of 159.',
  'A wall of 64: no path.',
];
