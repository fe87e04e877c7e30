import type { Point } from 'keyheap/path';
import type { World } from './world.js';

const COUNT = 1000;
const PLANNING_MS_PER_FRAME = 6;

export interface Agent {
  /** The cells still to walk, last first. The last is the one that it is leaving. */
  route: Point[];
  /** How far it is towards the next cell, from 0 to 1. */
  stride: number;
  /** In cells per second. */
  speed: number;
  /** The version of the world that its route is for. */
  version: number;
}

/** Agents that each plan their own way to the goal, and plan again after every change. */
export class Crowd {
  readonly agents: Agent[];
  plans = 0;
  readonly #world: World;

  constructor(world: World) {
    this.#world = world;
    this.agents = Array.from({ length: COUNT }, () => this.#spawn());
  }

  #spawn(): Agent {
    const world = this.#world;
    const { width, height } = world.grid;
    const tries = Array.from({ length: 20 }, () => world.pointAt(Math.floor(Math.random() * width * height)));
    const place = tries.find((point) => world.isOpen(point)) ?? world.start;
    return { route: [place], stride: 0, speed: (width / 16) * (1 + Math.random()), version: -1 };
  }

  advance(seconds: number): void {
    const world = this.#world;
    const deadline = performance.now() + PLANNING_MS_PER_FRAME;
    // The stalest routes come first, so that every agent gets its turn while the walls keep changing.
    for (const agent of this.agents
      .filter(({ version }) => version !== world.version)
      .sort((a, b) => a.version - b.version)) {
      if (performance.now() > deadline) break;
      this.#plan(agent);
    }
    for (const agent of this.agents) this.#walk(agent, seconds);
  }

  #plan(agent: Agent): void {
    const world = this.#world;
    const place = agent.route.at(-1)!;
    if (!world.isOpen(place)) return void Object.assign(agent, this.#spawn());
    agent.route = world.grid.findPath(place, world.goal)?.points.reverse() ?? [place];
    agent.version = world.version;
    this.plans++;
  }

  #walk(agent: Agent, seconds: number): void {
    const world = this.#world;
    const next = agent.route.at(-2);
    if (!next || !world.isOpen(next)) return void (agent.stride = 0);
    agent.stride += (seconds * agent.speed) / world.grid.getCost(next.x, next.y);
    for (; agent.stride >= 1 && agent.route.length > 1 && world.isOpen(agent.route.at(-2)!); agent.stride--) {
      agent.route.pop();
    }
    if (agent.route.length === 1) Object.assign(agent, this.#spawn());
  }
}
