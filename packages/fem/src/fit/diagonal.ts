import type { Scalar } from '@x/expr';
import { rewrite, type Jet } from '@x/expr/internal';
import { referenceCell, type Mesh } from '@x/mesh';
import { Evaluator } from '../assembly/evaluator.js';
import { patchesOf } from '../assembly/patches.js';
import { samplingProgram } from '../assembly/programs.js';
import { INTERIOR, quadrature } from '../elements/quadrature.js';
import type { Problem } from '../problem/problem.js';
import { couplingsOf } from '../problem/structure.js';
import { dependsOnSolution, parameter } from '../problem/symbols.js';
import type { Term } from '../problem/terms.js';
import { dataNumbers } from './data-numbers.js';

/** A jet of a component, and one of its own test function: by default the same. */
export interface Diagonal extends Pick<Jet, 'field' | 'component' | 'axes'> {
  readonly testAxes?: readonly number[];
}

/** Among a problem's `numbers`, the value that stands in for the solution and all that follows from it. */
export const TRIAL_VALUE = parameter('trial value');

const withTrialValue = (coefficient: Scalar): Scalar =>
  rewrite([coefficient], (node) => (node.variable && dependsOnSolution(node) ? TRIAL_VALUE : undefined))[0];

/** The coefficient with which the two meet, in each term that has one. */
export function diagonalTerms(
  { terms }: Problem,
  { field, component, axes, testAxes = axes }: Diagonal,
): { term: Term; coefficient: Scalar }[] {
  const isIt = (jet: Jet, along: readonly number[]): boolean =>
    jet.field === field && jet.component === component && jet.axes.join() === along.join();
  return terms.flatMap((term) =>
    couplingsOf(term.integrand).flatMap(({ test, trial, coefficient }) =>
      isIt(test, testAxes) && isIt(trial, axes) ? { term, coefficient } : [],
    ),
  );
}

/**
 * The sum over all terms of the coefficient with which the two meet, at the points of a rule in cell after cell. It is NaN
 * where it depends on the solution, unless there is a `TRIAL_VALUE`.
 */
export function diagonalCoefficient(problem: Problem, mesh: Mesh, diagonal: Diagonal, ruleDegree = 0): Float64Array {
  const { points } = quadrature(referenceCell(mesh.shape), INTERIOR, ruleDegree);
  const count = points.length / mesh.dimension;
  const values = new Float64Array(mesh.cellCount * count);
  for (const { term, coefficient: given } of diagonalTerms(problem, diagonal)) {
    const coefficient = problem.numbers?.has(TRIAL_VALUE) ? withTrialValue(given) : given;
    if (dependsOnSolution(coefficient)) return values.fill(NaN);
    const numbers = dataNumbers(problem, mesh, coefficient);
    for (const patch of patchesOf(mesh, problem.dirichlet, term).filter(({ support }) => support === 'cell')) {
      const evaluator = new Evaluator(samplingProgram([coefficient], patch), patch, points, { mesh, numbers });
      for (let c = 0; c < patch.cells.length; c++) {
        const found = evaluator.run(patch.cells[c]);
        for (let q = 0; q < count; q++) values[patch.cells[c] * count + q] += found[q];
      }
    }
  }
  return values;
}
