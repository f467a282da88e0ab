import type { ModelName } from '../input/description.js';

/** A goal with its error bar. `discrete` is its value on the grid, before the correction. */
export interface NetworkGoal {
  readonly value: number;
  /** The exact value lies within this of `value`. Null if the error was not estimated. */
  readonly error: number | null;
  readonly discrete: number;
  /** The signed estimate of the error of `discrete`, and the same by source. */
  readonly estimate: number | null;
  readonly parts: Readonly<Partial<Record<'space' | 'time' | 'model' | 'iteration' | 'linearisation', number>>>;
}

/** What a cycle has used, in SI units. */
export interface GridSummary {
  readonly cells: number;
  readonly steps: number;
  /** The least and the most; zero if there are none. */
  readonly cellLength: readonly [number, number];
  readonly stepLength: readonly [number, number];
  /** The shares of the pipes, averaged over time. */
  readonly models: Readonly<Record<ModelName, number>>;
  /** The gas in the pipes at the start and at the end, on this grid and without a bar. */
  readonly linepack: readonly [number, number];
}

/** One pipe in one time block, with its signed shares of each goal's estimate. */
export interface PipeBlock {
  readonly pipe: string;
  readonly start: number;
  readonly end: number;
  readonly cells: number;
  readonly steps: number;
  readonly model: ModelName;
  readonly goals: Readonly<Record<string, Readonly<Record<'space' | 'time' | 'model', number>>>>;
}

/** One solve with its estimate. The last cycle, whose status is not `running`, is the result. */
export interface NetworkCycle {
  readonly status: 'running' | 'converged' | 'limit' | 'unchecked';
  /** With the status `limit`. */
  readonly reason?: string;
  /** Over all time levels. */
  readonly dofs: number;
  readonly goals: Readonly<Record<string, NetworkGoal>>;
  readonly grid: GridSummary;
  /** Violated bounds, and stations that work the wrong way. */
  warnings(): string[];
  /** Of a node in bar, at times in seconds. The errors are estimates: only what a goal reads is held to a tolerance. */
  pressures(node: string, times: readonly number[]): { values: number[]; errors: number[] };
  estimates(): PipeBlock[];
}
