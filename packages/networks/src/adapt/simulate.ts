import { suggestName } from '@x/expr/internal';
import { assess } from '../estimate/assessment.js';
import type { NetworkProblem } from '../input/problem.js';
import { cycleOf, uncheckedCycle } from '../report/cycle.js';
import type { NetworkCycle } from '../report/result.js';
import { regulatorProbes } from '../report/violations.js';
import { Grid, type Resolution } from '../scheme/grid.js';
import type { SimulateOptions, Tolerance } from './options.js';
import { Course } from './course.js';
import { planNext } from './planning.js';
import { Resolutions } from './resolutions.js';
import { solveOn } from './solve-grid.js';
import { allowedError, judge } from './verdict.js';

const DEFAULT_LIMITS = { dofs: 40e6, seconds: 300 };
const FUTILE = 'refinement no longer lowers the error, as when a goal feels the steep front of a sound wave';

function tolerancesOf({ goalNames }: NetworkProblem, options: SimulateOptions): Tolerance[] {
  const { tolerance = { relative: 1e-3 }, tolerances = {} } = options;
  const stray = Object.keys(tolerances).find((name) => !goalNames.includes(name));
  if (stray !== undefined)
    throw new RangeError(`There is a tolerance for "${stray}", but no such goal. ${suggestName(stray, goalNames)}`);
  return goalNames.map((name) => {
    const own = Object.hasOwn(tolerances, name) ? tolerances[name] : tolerance;
    if (!(allowedError(own, 1) > 0))
      throw new RangeError(`The tolerance of ${name} must be a positive number or { relative: 0.001 }`);
    return own;
  });
}

/**
 * Solves, estimates and refines until the goals meet their tolerances, and yields every cycle. The first has the true model
 * in all pipes, and shows where a simpler one will do. Throws a `NetworkError` if there is no solution.
 */
export function* simulate(problem: NetworkProblem, options: SimulateOptions = {}): Generator<NetworkCycle> {
  const start = performance.now();
  const { parts } = problem;
  const { dofs: mostDofs = DEFAULT_LIMITS.dofs, seconds: mostSeconds = DEFAULT_LIMITS.seconds } = options.limits ?? {};
  const tolerances = tolerancesOf(problem, options);
  const { method } = parts;
  const resolutions = new Resolutions(parts);
  const unknownsOf = (resolution: Resolution): number => new Grid(resolution, parts.blocks).unknowns;
  let resolution = resolutions.first(Math.max(mostDofs, DEFAULT_LIMITS.dofs));
  if (!method.isChecked) return yield uncheckedCycle(parts, solveOn(parts, resolution, undefined, Infinity));

  const course = new Course(method.isFixed);
  for (;;) {
    const begun = performance.now();
    const trajectory = solveOn(parts, resolution, resolutions, Math.max(mostDofs, DEFAULT_LIMITS.dofs));
    const { grid } = trajectory;

    const allowedOf = (values: Float64Array): number[] =>
      tolerances.map((tolerance, g) => allowedError(tolerance, values[g]));
    const assessment = assess(parts, trajectory, regulatorProbes(parts), allowedOf);
    const verdict = judge(parts.goals, assessment, tolerances, course.last);
    course.record(grid.unknowns, verdict, grid.resolution !== resolution);
    const cycle = cycleOf(parts, trajectory, assessment, verdict);
    if (verdict.isMet) return yield { ...cycle, status: 'converged' };

    // Small grids say little of the speed, since the code is still being compiled.
    const speed = Math.max(grid.unknowns, 1e6) / (performance.now() - begun + 1);
    const affordable = speed * (1000 * mostSeconds - (performance.now() - start));
    const mostUnknowns = Math.min(mostDofs, affordable);
    const leeway = course.leeway();
    for (const share of [0.9, 0.5, 0]) {
      resolution = method.isUniform
        ? resolutions.halved(grid.resolution)
        : planNext(parts, resolutions, grid, assessment, verdict, {
            ...leeway,
            mostUnknowns: share * mostUnknowns,
          });
      if (unknownsOf(resolution) <= mostUnknowns) break;
    }
    const planned = unknownsOf(resolution);
    const isFull = planned > mostUnknowns || (grid.unknowns > 0.6 * mostUnknowns && planned < 1.3 * grid.unknowns);
    const limit = affordable < mostDofs ? `${mostSeconds} seconds` : `${mostDofs} unknowns`;
    const reason =
      verdict.obstacle ?? (isFull ? `the limit of ${limit} was reached` : course.isFutile ? FUTILE : undefined);
    if (reason !== undefined) return yield { ...cycle, status: 'limit', reason };
    yield cycle;
  }
}
