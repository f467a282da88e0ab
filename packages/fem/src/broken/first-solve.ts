import { Discretisation } from '../discrete/discretisation.js';
import { nodalFields, sampleField } from '../discrete/nodal-field.js';
import { SolveError } from '../errors.js';
import { withInitialValues } from '../solve/first-guesses.js';
import { solveDiscrete } from '../solve/solve.js';
import { brokenProblem } from './forms.js';
import { iterate, type BrokenSolution, type IterationOptions } from './iterate.js';
import { usesFaces } from './suitability.js';
import { BrokenSystem } from './system.js';
import { project } from './transfer.js';

function fromContinuous(system: BrokenSystem, discretisation: Discretisation, state: Float64Array): Float64Array {
  const fields = nodalFields(discretisation, state);
  return project(system, (cell, points) =>
    fields.flatMap((field) => {
      const count = points.length / system.mesh.dimension;
      const out = new Float64Array(count * field.components);
      sampleField(system.mesh, field, cell, points, out);
      return Array.from({ length: field.components }, (_, c) => out.filter((__, k) => k % field.components === c));
    }),
  );
}

/**
 * Solves without an earlier solution. It starts from `initial` or zero, then from Kačanov's iteration, then from continuous
 * elements. Those have more first guesses, and say better why a problem has no solution.
 */
export function solveBrokenFirst(system: BrokenSystem, options: IterationOptions): BrokenSolution {
  const { broken, mesh, degrees, length, zeroMeans } = system;
  const { problem, linearisation } = broken;
  const continuous = (): Discretisation => new Discretisation(problem, mesh);
  const solved = (space = continuous()): Float64Array => fromContinuous(system, space, solveDiscrete(space).state);
  const guessed = (space = continuous()): Float64Array => fromContinuous(system, space, withInitialValues(space));
  const hasTwin = !usesFaces(problem, mesh);
  const first = problem.initial.length > 0 ? guessed() : new Float64Array(length);
  const byKacanov = (): Float64Array => {
    const slow = new BrokenSystem(brokenProblem(problem, mesh, 'kacanov'), mesh, degrees);
    return system.take(slow, iterate(slow, slow.take(system, first), { allowed: () => Infinity }).state);
  };
  const starts = [
    () => first,
    ...(problem.linear || linearisation !== 'newton' ? [] : [byKacanov]),
    ...(hasTwin ? [solved] : []),
  ];
  const failures: SolveError[] = [];
  const attempt = <Result>(work: () => Result): Result | undefined => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof SolveError) || error.kind === 'too-large' || error.kind === 'incompatible') throw error;
      return void failures.push(error);
    }
  };
  // A zero mean hides sources that are out of balance.
  if (hasTwin && zeroMeans.length > 0) attempt(solved);
  for (const start of starts) {
    const solution = attempt(() => iterate(system, start(), options));
    if (solution) return solution;
  }
  throw failures[failures.length - 1];
}
