import { SolveError } from '@x/fem';
import { addScaled, type Linearisation } from '@x/fem/internal';
import type { Step } from '../grid/step.js';
import { fieldSizes, meanSize } from './field-sizes.js';
import type { Piece, StageSystem } from './stage-system.js';

export interface Solved extends Piece {
  /** What the iteration has left, relative to the sizes of the fields. */
  readonly error: number;
  readonly iterations: number;
  /** Whether a longer step would hardly have converged. */
  readonly wasHard: boolean;
}

/** The linearisation is kept while it shrinks the correction by this factor, and for the next step if it took few iterations. */
const FAST_CONTRACTION = 0.25;
const FEW_ITERATIONS = 5;
const MOST_ITERATIONS = 25;
const MOST_LINEARISATIONS = 5;
/** Of a linear solve. Beyond the first the preconditioner is renewed; beyond the second the equation changes too much in the step. */
const [FEW_INNER_ITERATIONS, MOST_INNER_ITERATIONS] = [4, 12];
/** A shorter step does more than heavier damping would. */
const SMALLEST_DAMPING = 1 / 4;
/** Corrections this small that no longer shrink are rounding errors. */
const NOISE = 1e-7;

const divergence = (): SolveError => new SolveError('diverged', "Newton's method diverged", '');

/**
 * Simplified Newton with a line search by Deuflhard's natural monotonicity test. It starts with the linearisation of an
 * earlier step, and takes those of all stages when that is slow. Throws a `SolveError` if it fails.
 */
export function solveStep(system: StageSystem, step: Step, guess: Piece, tolerance: number): Solved {
  const { space } = system;
  const { start } = guess;
  let stages = system.prescribe(step, guess.stages);
  let instants = system.instantsOf(step, guess);
  let residual = system.residual(instants);
  const middle = (instants.length - 1) >> 1;
  let linearisations: Linearisation[] | undefined;
  let [refreshes, inner] = [0, Infinity];
  const refresh = (): void => {
    linearisations = instants.map((instant) => space.linearise(instant));
    if (inner > FEW_INNER_ITERATIONS) system.freeze(linearisations[middle], step);
    refreshes++;
  };
  if (system.changesFast) refresh();
  else if (!system.isFrozenFor(step)) system.freeze(space.linearise(instants[middle]), step);
  const sizes = fieldSizes(space, stages, fieldSizes(space, start));
  if (space.isFixed) {
    const { solution, error, converged } = system.solve(undefined, step, residual, false, {
      relative: 1e-14,
      absolute: tolerance,
      sizes,
    });
    if (!converged) throw divergence();
    return { start, stages: addScaled(stages, -1, solution), error, iterations: 0, wasHard: false };
  }

  const correct = (defect: Float64Array): Float64Array => {
    const accuracy = { relative: 2e-2, absolute: tolerance / 4, sizes, mostIterations: MOST_INNER_ITERATIONS };
    const { solution, iterations, converged } = system.solve(linearisations, step, defect, false, accuracy);
    inner = linearisations ? iterations : Infinity;
    if (converged) return solution;
    system.thaw();
    throw divergence();
  };
  let correction = correct(residual);
  const scales = fieldSizes(space, correction, sizes);
  const normOf = (flat: Float64Array): number => meanSize(space, flat, scales);
  const trial = (
    damping: number,
  ):
    | { stages: Float64Array; instants: typeof instants; residual: Float64Array; correction: Float64Array }
    | undefined => {
    const next = addScaled(stages.slice(), -damping, correction);
    const at = system.instantsOf(step, { start, stages: next });
    try {
      const defect = system.residual(at);
      return { stages: next, instants: at, residual: defect, correction: correct(defect) };
    } catch (error) {
      if (error instanceof SolveError && error.kind === 'not-finite') return undefined;
      throw error;
    }
  };

  let [contraction, damping, isFresh] = [0.5, 1, refreshes > 0];
  for (let iterations = 1; iterations <= MOST_ITERATIONS; iterations++) {
    const size = normOf(correction);
    const left = size * Math.min(1, Math.max(3 * contraction, 0.1));
    if (left <= tolerance || (size <= NOISE && iterations > 1 && contraction > 0.5 && refreshes > 0)) {
      if (iterations > FEW_ITERATIONS) system.thaw();
      system.changesFast = refreshes > 0 && (iterations > 3 || inner > 2);
      return { start, stages: addScaled(stages, -1, correction), error: left, iterations, wasHard: refreshes > 2 };
    }
    const next = trial(damping);
    contraction = next ? normOf(next.correction) / size : Infinity;
    const isBetter = next !== undefined && contraction <= 1 - damping / 4;
    if (isBetter) ({ stages, instants, residual, correction } = next);
    if (!isBetter && isFresh) {
      if ((damping /= 2) < SMALLEST_DAMPING) break;
      continue;
    }
    damping = Math.min(1, 2 * damping);
    isFresh = contraction > FAST_CONTRACTION;
    if (!isFresh) continue;
    if (refreshes === MOST_LINEARISATIONS) break;
    refresh();
    correction = correct(residual);
  }
  system.thaw();
  throw divergence();
}
