// The three best players by their best score. Of equal scores, the earlier one ranks higher.

import { PriorityMap } from 'keyheap';

const board = new PriorityMap<string>({
  order: 'max',
  maxSize: 3,
  onEvict: (score, player) => console.log(`${player} (${score}) is off the board.`),
});

const games: [player: string, score: number][] = [
  ['red', 120],
  ['green', 90],
  ['blue', 150],
  ['red', 80],
  ['gold', 120],
  ['red', 160],
];
for (const [player, score] of games) board.improve(player, score);

[...board].forEach(([player, score], place) => console.log(`${place + 1}. ${player} ${score}`));
console.log(
  `From 100 to 150: ${board
    .between(100, 150)
    .map(([player]) => player)
    .join(', ')}.`,
);
