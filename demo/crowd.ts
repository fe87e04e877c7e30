// Moves many agents to the goal along one live flow field. An agent that arrives starts again at a random cell.

import type { Grid, LiveFlowField } from 'keyheap/path';
import { finiteCells } from './terrain.js';
import type { World } from './world.js';

const AGENT_COUNT = 10_000;
/** The slowest agent crosses the width of the map, on plain ground, in this long. */
const CROSSING_SECONDS = 20;

function randomPerAgent(): Float32Array {
  return new Float32Array(AGENT_COUNT).map(() => Math.random());
}

export class Crowd {
  readonly count = AGENT_COUNT;
  /** Where each agent is, in cells from the corner of the map. */
  readonly xs = new Float32Array(AGENT_COUNT);
  readonly ys = new Float32Array(AGENT_COUNT);
  readonly #world: World;
  /** The agents that have reached the goal since it was last moved. */
  readonly #arrived = new Set<number>();
  /** Each agent is on a step between two cells. The two are the same while it has no path. */
  readonly #from = new Int32Array(AGENT_COUNT);
  readonly #to = new Int32Array(AGENT_COUNT);
  /** How far each agent is along its step, from 0 to 1. */
  readonly #fractions = new Float32Array(AGENT_COUNT);
  /** How much faster each agent is than the slowest possible one, from 0 to 1, where 1 is twice as fast. */
  readonly #extraSpeeds = randomPerAgent();
  /** Each agent has its own offset within a cell, so that agents on one route do not hide each other. */
  readonly #offsetsX = randomPerAgent();
  readonly #offsetsY = randomPerAgent();
  #field: LiveFlowField | undefined;
  /** The grid of the field, and its goal and the size of its unit as text. */
  #grid: Grid | undefined;
  #purpose = '';
  /** The cells from which there is a way to the goal. */
  #spawnCells: number[] = [];
  /** The world's `loadCount` and `version` when the flow field was last brought up to date. */
  #loadCount = -1;
  #version = -1;

  constructor(world: World) {
    this.#world = world;
  }

  /** How many agents have reached the goal at least once. */
  get arrivedCount(): number {
    return this.#arrived.size;
  }

  /** How many agents have no way to the goal. */
  get cutOffCount(): number {
    const costs = this.#field?.costs;
    return this.#to.reduce((count, cell) => count + Number(costs?.[cell] === Infinity), 0);
  }

  advance(seconds: number): void {
    if (this.#version !== this.#world.version) this.#replan();
    const { width } = this.#world.grid;
    const margin = (this.#world.settings.size - 1) / 2;
    for (let agent = 0; agent < AGENT_COUNT; agent++) {
      this.#walk(agent, (seconds / CROSSING_SECONDS) * width * (1 + this.#extraSpeeds[agent]), width);
      const from = this.#from[agent];
      const to = this.#to[agent];
      const fraction = this.#fractions[agent];
      const x = (1 - fraction) * (from % width) + fraction * (to % width);
      const y = (1 - fraction) * Math.floor(from / width) + fraction * Math.floor(to / width);
      this.xs[agent] = x + margin + this.#offsetsX[agent];
      this.ys[agent] = y + margin + this.#offsetsY[agent];
    }
  }

  /** Returns the field for the world as it is. Painting only updates it, and any other change needs a new one. */
  #updateField(): LiveFlowField {
    const { grid, goal, settings } = this.#world;
    const purpose = `${goal.x} ${goal.y} ${settings.size}`;
    if (purpose !== this.#purpose) this.#arrived.clear();
    if (!this.#field || grid !== this.#grid || purpose !== this.#purpose) {
      this.#field?.dispose();
      this.#field = grid.liveFlowField(goal, { size: settings.size });
      this.#grid = grid;
      this.#purpose = purpose;
    }
    this.#field.update();
    return this.#field;
  }

  /**
   * Follows a change of the world. Agents that are cut off from the goal wait, and those under a new wall start again.
   * On a new map they start wherever they fit, so that they do not all crowd into a goal that is walled in.
   */
  #replan(): void {
    const world = this.#world;
    const { costs } = this.#updateField();
    const isSameMap = this.#loadCount === world.loadCount;
    this.#spawnCells = finiteCells(costs);
    const cells = isSameMap ? this.#spawnCells : world.fittingCells();
    if (!isSameMap) this.#arrived.clear();
    for (let agent = 0; agent < AGENT_COUNT; agent++) {
      if (isSameMap && costs[this.#to[agent]] < Infinity) continue;
      if (isSameMap && world.fits(world.pointAt(this.#from[agent]))) this.#to[agent] = this.#from[agent];
      else this.#spawn(agent, cells);
    }
    this.#loadCount = world.loadCount;
    this.#version = world.version;
  }

  #spawn(agent: number, cells: number[]): void {
    this.#from[agent] = this.#to[agent] = cells[Math.floor(Math.random() * cells.length)] ?? 0;
  }

  /** Moves an agent along the flow field. `budget` is the cost that it can cover in this frame. */
  #walk(agent: number, budget: number, width: number): void {
    const { costs, next } = this.#field!;
    for (;;) {
      const from = this.#from[agent];
      const to = this.#to[agent];
      if (from !== to) {
        const isStraight = Math.abs(to - from) === 1 || Math.abs(to - from) === width;
        const cost = (isStraight ? 1 : Math.SQRT2) * this.#world.costs[to];
        this.#fractions[agent] += budget / cost;
        if (this.#fractions[agent] < 1) return;
        budget = (this.#fractions[agent] - 1) * cost;
      }
      this.#fractions[agent] = 0;
      this.#from[agent] = to;
      if (costs[to] === Infinity) return;
      if (next[to] < 0) {
        this.#arrived.add(agent);
        return this.#spawn(agent, this.#spawnCells);
      }
      this.#to[agent] = next[to];
    }
  }
}
