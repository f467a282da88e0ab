import { NetworkError } from '../errors.js';
import type { Probe } from '../input/probes.js';
import type { Parts } from '../input/problem.js';
import { gaugesOf } from '../scheme/gauge.js';
import { M1, M3 } from '../input/method.js';
import type { Grid } from '../scheme/grid.js';
import type { Trajectory } from '../scheme/trajectory.js';
import { weighDefects, type Indicators } from './adjoint.js';
import { Defects } from './defects.js';
import { movesOf, shareOut } from './goal-errors.js';
import { recordHistories, type Histories } from './histories.js';
import { readReduction, type Reading } from './reading.js';
import { rivalsOf, threatBars } from './threats.js';
import { NEARLY_STEADY } from './unsteadiness.js';

/** A correction that takes more than this share of a pressure is no longer small. */
export const DEEP_CUT = 0.2;

export type Source = 'space' | 'time' | 'model' | 'iteration';

/** A reduction with its error. */
export interface Finding {
  readonly reading: Reading;
  readonly indicators: Indicators;
  /** The signed estimate by source. */
  readonly parts: Readonly<Record<Source, number>>;
  /** The error bar, if the correction leaves no more than that share of the errors in space and time. */
  barWith(share: number): number;
  /** Within the bar: the sum of the indicators, what they do not explain, and what no grid can lower. */
  readonly explained: number;
  readonly unexplained: number;
  readonly floor: number;
  /** The same for the steps that compete with an extreme, with the factor by which their errors are too large. */
  readonly rivals: { readonly indicators: Indicators; readonly excess: number } | undefined;
}

export interface Assessment {
  readonly findings: readonly Finding[];
  readonly histories: Histories;
  /** Whether the corrections are small enough for their linearisation. */
  readonly isSound: boolean;
}

const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** The sum of all that the grid and its models neglect. */
export function sizeOf({ space, time, rates, convection }: Indicators, grid: Grid): number {
  let sum = total(space) + total(time);
  grid.resolution.models.forEach((models, block) =>
    models.forEach((model, b) => {
      const place = block * models.length + b;
      sum += (model === M3 ? rates[place] : 0) + (model === M1 ? 0 : convection[place]);
    }),
  );
  return sum;
}

function findingOf(reading: Reading, indicators: Indicators, grid: Grid): Omit<Finding, 'rivals'> {
  const { signed, iteration, iterationSize } = indicators;
  reading.quadrature.forEach((size, step) => (indicators.time[step] += size));
  const parts = {
    space: total(signed.space),
    time: total(signed.time) + reading.inTime,
    model: total(signed.model),
    iteration,
  };
  const remainder = reading.value - reading.discrete - parts.space - parts.time - parts.model - iteration;
  const explained = sizeOf(indicators, grid);
  const unexplained = Math.max(0, reading.nonlinearity + 2 * Math.abs(remainder) - reading.roundOff);
  const floor = 2 * (reading.roundOff + iterationSize);
  const { local, rival } = reading.threats ? threatBars(reading.threats) : { local: 0, rival: 0 };
  const ofGrid = total(indicators.space) + total(indicators.time);
  const barWith = (share: number): number =>
    Math.max(explained - (1 - share) * ofGrid + local + (1 - share) * reading.waves, rival) + unexplained + floor;
  return { reading, indicators, parts, barWith, explained, unexplained, floor };
}

function isSound({ deepestCut, unsteadiness }: Histories, { resolution }: Grid, { method }: Parts): boolean {
  const misfits = (models: Uint8Array, block: number): boolean =>
    models.some((model, b) => model === M3 && unsteadiness[block * models.length + b] > 2 * NEARLY_STEADY);
  return deepestCut < DEEP_CUT && (method.truth === M3 || !resolution.models.some(misfits));
}

/** `extra` probes are recorded after those of the goals. `allowedOf` gives the goals' tolerances at their values. */
export function assess(
  parts: Parts,
  trajectory: Trajectory,
  extra: readonly Probe[],
  allowedOf: (values: Float64Array) => number[],
): Assessment {
  const { goals } = parts;
  const { grid } = trajectory;
  const defects = new Defects(parts, trajectory);
  const gauges = gaugesOf(parts, grid, [...goals.probes, ...extra]);
  const histories = recordHistories(defects, gauges, true);
  const readings = goals.reductions.map((reduction) => readReduction(reduction, defects, histories.probes));
  const values = readings.map(({ value }) => value);
  const goalValues = goals.combine(values);
  const broken = goalValues.findIndex((value) => !Number.isFinite(value));
  if (broken >= 0)
    throw new NetworkError(
      'not-finite',
      `The goal ${goals.names[broken]} is not finite`,
      'Look for a division by zero.',
    );

  const guesses = readings.map(({ value, discrete, scale }) => Math.abs(value - discrete) + 1e-9 * scale);
  const allowed = shareOut(movesOf(goals, values, guesses), guesses, allowedOf(goalValues));
  const rivals = readings.map(({ threats }, r) => threats && rivalsOf(threats, allowed[r]));
  const seeds = readings.flatMap((reading, r) =>
    [reading, rivals[r]].flatMap((by) => (by ? reading.seedOf(by.weights) : [])),
  );
  const weighed = weighDefects(defects, seeds, gauges);
  let next = 0;
  const findings = readings.map((reading, r) => ({
    ...findingOf(reading, weighed[next++], grid),
    rivals: rivals[r] && { indicators: weighed[next++], excess: rivals[r].excess },
  }));
  return { findings, histories, isSound: isSound(histories, grid, parts) };
}
