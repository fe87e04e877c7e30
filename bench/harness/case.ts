// The types in which a suite describes its cases. A case is one job on one input. Its contenders are the programs
// that do the job: keyheap in one or more ways, and its peers, which are the programs that it is compared with.

/** A trial is one contender that has been set up for one case, and can be run again and again. */
export interface Trial {
  /** How many units of work, such as queries or pops, one run does. The time of a run is divided by this. */
  units: number;
  /** Does the work, and returns a checksum that every contender must agree on. */
  run(): number | Promise<number>;
  /** Does a small part of a run, and a different part at each call. If present, the warm-up calls it and not `run`. */
  sample?(): void;
  /** Is called before each run, and is not timed. */
  reset?(): void;
  /** Returns the result of the run just made, for a case that measures something other than the time of a whole run. */
  figure?(): number;
  /** Returns a note to print beside the result. It is called after the runs, and may throw to fail the benchmark. */
  remark?(): string | undefined;
}

/** A contender is a function that sets up a trial. */
export interface Contender {
  (): Trial | Promise<Trial>;
  /** Whether its checksum is left out of the comparison, because it does other work or is known to be inexact. */
  isUnchecked?: boolean;
  /** Whether it is a fixed target and not a program. A run prints it, but the published results leave it out. */
  isTarget?: boolean;
}

/** A comparison to report: the lowest figure among the contenders `against`, divided by the figure of `ours`. */
export interface Ratio {
  ours: string;
  against: string[];
  /** The floor: a run prints a warning if the ratio is lower. Floors steer tuning, and are not published. */
  atLeast?: number;
  /** The ceiling: a run prints a warning if the ratio is higher. */
  atMost?: number;
  /** Asks for the geometric mean over the cases of the table, which may have a floor of its own. */
  mean?: { atLeast?: number };
}

export interface Case {
  /** The title of the table that has this case as a row. Its cases share a unit, and mostly their contenders. */
  table: string;
  name: string;
  /** The unit of the figures, such as "ns per pop". For a time, its first word must be ns, µs or ms. */
  unit: string;
  contenders: Record<string, Contender>;
  ratios?: Ratio[];
  /** Makes this a headline case, which runs on every engine. It lists ours, and the peers that can be the fastest. */
  headline?: string[];
  /** Whether a contender keeps its process through the table. Every case of the table must have the same contenders. */
  sharesProcesses?: boolean;
  /** Whether it reads the public maps or roads in the folder that KEYHEAP_DATA names. */
  needsData?: boolean;
  /** The contenders that cannot run without the packages of bench/heavy. */
  heavy?: string[];
  /** Measures cold code: in each round, this many new processes make one run each, with no warm-up. */
  coldStarts?: number;
  /** How many turns each contender gets in a round. The default is `TURNS_PER_ROUND` for queues, else `FEW_TURNS`. */
  turns?: number;
  /** Whether it runs a published package, which gets a longer warm-up. */
  isProgram?: boolean;
  /** Whether the contenders start threads, and so must not be pinned to one core. */
  usesThreads?: boolean;
}

/** What one contender did in one round. */
export interface Measurement {
  /** The figure of each turn. */
  turns: number[];
  checksum: number;
  remark?: string;
}

/** Returns the same contender, marked so that its checksum is not compared. */
export function unchecked(contender: Contender): Contender {
  return Object.assign(() => contender(), { isUnchecked: true });
}

/** A contender whose figure is a fixed target. A ratio against it with a floor of 1 says whether ours meets it. */
export function fixedTarget(figure: number): Contender {
  return Object.assign(() => ({ units: 1, run: () => 0, figure: () => figure }), { isUnchecked: true, isTarget: true });
}

/** Makes a contender of each value of `things`, under the same name. `toContender` sets up its trial. */
export function each<T>(
  things: Record<string, T>,
  toContender: (thing: T) => Trial | Promise<Trial>,
): Case['contenders'] {
  return Object.fromEntries(Object.entries(things).map(([name, thing]) => [name, () => toContender(thing)]));
}

/** Writes a number with thousands separators, for the name of a case. */
export function count(value: number): string {
  return value.toLocaleString('en-US');
}
