import { enclosure, type Scalar } from '@x/expr';
import { sum } from '@x/expr/internal';
import type { Mesh } from '@x/mesh';
import { cellCentre } from '../assembly/places.js';
import { describePoint, SolveError } from '../errors.js';
import type { Problem } from '../problem/problem.js';
import { dependsOnSolution, dependsOnTime, TIME } from '../problem/symbols.js';
import { range } from '../vectors.js';
import { diagonalCoefficient, diagonalTerms, TRIAL_VALUE, type Diagonal } from './diagonal.js';
import { prescribedCoefficient } from './prescribed-coefficient.js';

/** On a mesh of more cells, few points in each will do. */
const FEW_CELLS = 1000;
/** Of the largest value; a coefficient that vanishes may be rounded to either side. */
const ROUNDING = 1e-12;
/** The solution is not yet known, so a coefficient that holds it is at fault only if it is so at all of these. */
const TRIALS = [0, ...[1, 1e-3, 0.1, 0.5, 2, 5, 10, 100, 1e3, 1e6].flatMap((size) => [size, -size])];
const TIME_STEPS = 16;

/** A value that stands in for the solution, or its Dirichlet data, or nothing if the coefficient holds no solution. */
type Trial = number | 'prescribed' | undefined;

/** A coefficient at one trial, with its largest value in the usual problem. */
interface Look {
  readonly trial: Trial;
  readonly largest: number;
}

const holds = (problem: Problem, diagonal: Diagonal, test: (coefficient: Scalar) => boolean): boolean =>
  diagonalTerms(problem, diagonal).some(({ coefficient }) => test(coefficient));

/** At some times, if the coefficient changes with them. */
function snapshots(
  problem: Problem,
  mesh: Mesh,
  diagonal: Diagonal,
  degree: number,
  trial: Trial,
): { time: number | undefined; values: Float64Array; cells?: number[] }[] {
  const { time: span } = problem;
  const times =
    span && (trial === 'prescribed' || holds(problem, diagonal, dependsOnTime))
      ? range(TIME_STEPS + 1).map((k) => span.start + ((span.end - span.start) * k) / TIME_STEPS)
      : [undefined];
  return times.map((time) => {
    const numbers = new Map(problem.numbers);
    if (time !== undefined) numbers.set(TIME, time);
    if (trial === 'prescribed') return { time, ...prescribedCoefficient({ ...problem, numbers }, mesh, diagonal) };
    if (trial !== undefined) numbers.set(TRIAL_VALUE, trial);
    return { time, values: diagonalCoefficient({ ...problem, numbers }, mesh, diagonal, degree) };
  });
}

/** Those at which the coefficient has one sign. */
function looksAt(problem: Problem, mesh: Mesh, diagonal: Diagonal, degree: number): Look[] {
  const trials: Trial[] = holds(problem, diagonal, dependsOnSolution) ? [...TRIALS, 'prescribed'] : [undefined];
  return trials.flatMap((trial) => {
    const all = snapshots(problem, mesh, diagonal, degree, trial).flatMap(({ values }) => Array.from(values));
    const largest = all.reduce((top, value) => (Math.abs(value) > Math.abs(top) ? value : top), 0);
    return largest !== 0 && all.every((value) => value / largest >= -ROUNDING) ? { trial, largest } : [];
  });
}

/** Says how negative the coefficient is and where, if it is. */
function faultOf(
  problem: Problem,
  mesh: Mesh,
  diagonal: Diagonal,
  degree: number,
  { trial, largest }: Look,
): string | undefined {
  for (const { time, values, cells } of snapshots(problem, mesh, diagonal, degree, trial)) {
    const worst = values.reduce((best, value, k) => (value / largest < values[best] / largest ? k : best), 0);
    if (!(values[worst] / largest < -ROUNDING)) continue;
    const where = describePoint(
      cellCentre(mesh, cells?.[worst] ?? Math.floor((worst * mesh.cellCount) / values.length)),
    );
    const when = time === undefined ? '' : ` at t = ${Number(time.toPrecision(3))}`;
    const state =
      trial === undefined ? '' : trial === 'prescribed' ? ' for the Dirichlet data' : ` for a solution of ${trial}`;
    return `it is ${(-Math.abs(values[worst])).toPrecision(3)} near ${where}${when}${state}`;
  }
  return undefined;
}

/**
 * Notes the diffusion coefficients that have one sign all over `usual`. The result throws a `SolveError` for a variant of
 * that problem in which one has the other sign somewhere, since that has a discrete solution but no true one.
 */
export function diffusionGuard(usual: Problem, usualMesh: Mesh): (variant: Problem, mesh: Mesh) => void {
  const degree = usualMesh.cellCount > FEW_CELLS ? 2 : 6;
  const seen = new Set<Scalar>();
  // The members of a family have the same formulas, so one that is known or cannot be negative needs no look.
  const isSafe = (diagonal: Diagonal): boolean => {
    const coefficients = diagonalTerms(usual, diagonal).map(({ coefficient }) => coefficient);
    if (coefficients.every((coefficient) => enclosure(coefficient)(() => [-Infinity, Infinity])[0] >= 0)) return true;
    const [known, all] = [seen.size, sum(coefficients)];
    return seen.add(all).size === known;
  };
  const watched = usual.fields.flatMap(({ name: field, components }) =>
    range(components * usual.dimension).flatMap((k) => {
      const diagonal = { field, component: k % components, axes: [Math.floor(k / components)] };
      if (usual.numbers && isSafe(diagonal)) return [];
      const looks = looksAt(usual, usualMesh, diagonal, degree);
      return looks.length > 0 ? { diagonal, looks } : [];
    }),
  );
  return (variant, mesh) => {
    for (const { diagonal, looks } of watched) {
      const faultAt = (look: Look): string | undefined => faultOf(variant, mesh, diagonal, degree, look);
      const guesses = looks.filter(({ trial }) => trial !== 'prescribed');
      const known = looks.find(({ trial }) => trial === 'prescribed');
      const fault = (known && faultAt(known)) ?? (guesses.every(faultAt) ? guesses.map(faultAt)[0] : undefined);
      if (!fault) continue;
      throw new SolveError(
        'infeasible',
        `The diffusion coefficient of "${diagonal.field}" turns negative: ${fault}`,
        'Narrow the range of the parameters, or write the coefficient as an exponential.',
      );
    }
  };
}
