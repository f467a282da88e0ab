import type { Interval } from '@x/expr';
import { nodesOf, stepLimits, timeBreaks, type StepLimit, type TimeBreak } from '@x/expr/internal';
import type { Mesh } from '@x/mesh';
import { boundsOf } from '../assembly/places.js';
import { allTerms, evolutionOf, type Problem } from '../problem/problem.js';
import { dependsOnSolution } from '../problem/symbols.js';
import { separate } from './separation.js';
import { signalsOf, type Signal } from './signals.js';

/** What the data of a problem do in time. */
export interface TimeFeatures {
  /** The start, every jump and kink, every instant that a goal reads, and the end. */
  readonly borders: readonly TimeBreak[];
  readonly limits: readonly StepLimit[];
  /** Whether some data change their shape in space, rather than only their size. */
  readonly moves: boolean;
  readonly signals: readonly Signal[];
}

/** Of the horizon. Times closer than this count as one. */
const RESOLUTION = 1e-11;

/** A break is found up to its last bit, which is a noticeable time if the run starts late. */
function asWritten(time: number): number {
  const round = Number(time.toPrecision(14));
  return Math.abs(round - time) <= 2 * Number.EPSILON * Math.abs(time) ? round : time;
}

export function timeFeatures(problem: Problem, mesh: Mesh): TimeFeatures {
  const { start, end, goals } = evolutionOf(problem);
  const integrands = allTerms(problem).map((term) => term.integrand);
  const formulas = [...integrands, ...goals.reductions.map(({ quantity }) => quantity)];
  const gap = RESOLUTION * (end - start) + 8 * Number.EPSILON * Math.abs(end);
  const borders = new Map(
    [start, end, ...goals.reductions.flatMap(({ time }) => time ?? [])].map((time) => [time, false]),
  );
  const fixed = [...borders.keys()];
  let last = -Infinity;
  for (const { time, isJump } of timeBreaks(formulas, start, end).sort((a, b) => a.time - b.time)) {
    last = [...fixed, last].find((other) => Math.abs(other - time) <= gap) ?? asWritten(time);
    borders.set(last, isJump || (borders.get(last) ?? false));
  }
  const times = [...borders.keys()].sort((a, b) => a - b);
  const { low, high } = boundsOf(mesh);
  const data = nodesOf(formulas).filter((node) => node.operands.length > 0 && !dependsOnSolution(node));
  const integrated = goals.reductions.flatMap(({ time, quantity }) => (time === undefined ? quantity : []));
  return {
    borders: times.map((time) => ({ time, isJump: borders.get(time) ?? false })),
    limits: stepLimits(
      formulas,
      times,
      low.map((least, axis): Interval => [least, high[axis]]),
    ),
    moves: data.some((node) => node.operands.every(separate) && !separate(node)),
    signals: signalsOf(problem, [...integrands, ...integrated], mesh.dimension),
  };
}
