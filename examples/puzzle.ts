// A* over the states of a sliding puzzle. A state is a string, which makes it a key.

import { PriorityMap } from 'keyheap';

const SIDE = 3;
const GOAL = '12345678_';

function gap(a: number, b: number): number {
  return Math.abs((a % SIDE) - (b % SIDE)) + Math.abs(Math.floor(a / SIDE) - Math.floor(b / SIDE));
}

/** Never more than the moves that are left: each tile's distance from its place. */
function estimate(state: string): number {
  return [...state].reduce((sum, tile, place) => (tile === '_' ? sum : sum + gap(place, GOAL.indexOf(tile))), 0);
}

function neighbours(state: string): string[] {
  const hole = state.indexOf('_');
  const movable = [...state].filter((_, place) => gap(place, hole) === 1);
  return movable.map((tile) => state.replace(/./g, (other) => (other === tile ? '_' : other === '_' ? tile : other)));
}

function fewestMoves(start: string): number | undefined {
  // The value is the number of moves so far. Last in, first out among ties heads for the goal.
  const open = new PriorityMap<string>([[start, 0]], {
    priority: (moves, state) => moves + estimate(state),
    ties: 'lifo',
  });
  const closed = new Set<string>();
  for (const [state, moves] of open.drain()) {
    if (state === GOAL) return moves;
    closed.add(state);
    for (const next of neighbours(state)) if (!closed.has(next)) open.improve(next, moves + 1);
  }
  return undefined;
}

const hardest = '8672543_1';
console.log(`${hardest} takes ${fewestMoves(hardest)} moves.`);
