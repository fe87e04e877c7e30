import { show } from '../../common/checks.js';
import { Lines } from '../text.js';
import { MAX_EDGES, MAX_NODES, type EdgeLists } from './edges.js';

const COMMENT = /^c(\W|$)/i;
const PROBLEM = /^p\s+sp\s+(\d+)\s+(\d+)$/i;
const ARC = /^a\s+(\d+)\s+(\d+)\s+([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)$/i;

interface Problem {
  nodes: number;
  arcs: number;
  line: number;
}

function readProblem(lines: Lines, [, nodes, arcs]: string[]): Problem {
  if (Number(nodes) >= MAX_NODES || Number(arcs) > MAX_EDGES) {
    throw lines.error(
      `${nodes} nodes and ${arcs} arcs are past the limits of ${MAX_NODES - 1} and ${MAX_EDGES}. Use a smaller graph.`,
    );
  }
  return { nodes: Number(nodes), arcs: Number(arcs), line: lines.number };
}

/** Reads the shortest-path format of the 9th DIMACS Implementation Challenge. */
export function parseDimacs(method: string, source: string | Uint8Array): EdgeLists {
  const lines = new Lines(method, source);
  const edges = { from: [] as number[], to: [] as number[], weight: [] as number[] };
  let problem: Problem | undefined;
  let [lowest, highest] = [Infinity, -1];

  for (let line; (line = lines.next()) !== undefined;) {
    const arc = ARC.exec(line);
    if (!arc) {
      if (COMMENT.test(line)) continue;
      const match = PROBLEM.exec(line);
      if (!match) throw lines.error(`found ${show(line)}. Write "a FROM TO WEIGHT", "p sp NODES ARCS" or "c COMMENT".`);
      if (problem || highest >= 0) throw lines.error('this "p" line is out of place. Keep one, before the arcs.');
      problem = readProblem(lines, match);
      continue;
    }
    const [from, to, weight] = [Number(arc[1]), Number(arc[2]), Number(arc[3])];
    lowest = Math.min(lowest, from, to);
    highest = Math.max(highest, from, to);
    if (weight < 0 || weight === Infinity) {
      throw lines.error(`the weight is ${show(arc[3])}. Use a finite number from 0 up.`);
    }
    if (highest >= MAX_NODES) {
      throw lines.error(`node ${highest} is past the limit of ${MAX_NODES - 1}. Number the nodes densely.`);
    }
    if (problem && highest > problem.nodes - +(lowest === 0)) {
      throw lines.error(
        `node ${highest} is past the ${problem.nodes} nodes of the "p" line, counted from ${Math.min(lowest, 1)}. Make them agree.`,
      );
    }
    if (edges.weight.length === (problem?.arcs ?? MAX_EDGES)) {
      throw lines.error(
        `there are more than ${edges.weight.length} arcs, ${problem ? 'as the "p" line has it' : 'the limit'}. Remove the rest.`,
      );
    }
    edges.from.push(from);
    edges.to.push(to);
    edges.weight.push(weight);
  }

  if (!problem && highest < 0) throw lines.error('the file has no "p" line and no arcs. Pass a DIMACS .gr file.');
  if (problem && edges.weight.length < problem.arcs) {
    throw lines.error(
      `the file ends after ${edges.weight.length} arcs, but line ${problem.line} says ${problem.arcs}. Pass the whole file.`,
    );
  }
  return { ...edges, nodeCount: problem ? problem.nodes + +(lowest > 0) : highest + 1 };
}
