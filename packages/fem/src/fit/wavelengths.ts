import { cellDiameter, referenceCell, type Mesh } from '@x/mesh';
import { Evaluator } from '../assembly/evaluator.js';
import { patchesOf } from '../assembly/patches.js';
import { samplingProgram } from '../assembly/programs.js';
import { quadrature } from '../elements/quadrature.js';
import type { Problem } from '../problem/problem.js';
import { couplingsOf } from '../problem/structure.js';
import { dataNumbers } from './data-numbers.js';
import { range } from '../vectors.js';

/** Per cell, the sum over all terms of the coefficient with which a jet of a component meets one of its own test function. */
function diagonalCoefficient(
  problem: Problem,
  mesh: Mesh,
  field: string,
  component: number,
  axes: readonly number[],
  testAxes = axes,
): Float64Array {
  const isIt = (
    jet: { field: string; component: number; axes: readonly number[] },
    along: readonly number[],
  ): boolean => jet.field === field && jet.component === component && jet.axes.join() === along.join();
  const values = new Float64Array(mesh.cellCount);
  for (const term of problem.terms) {
    const coupling = couplingsOf(term.integrand).find(({ test, trial }) => isIt(test, testAxes) && isIt(trial, axes));
    if (!coupling) continue;
    const numbers = dataNumbers(problem, mesh, coupling.coefficient);
    for (const patch of patchesOf(mesh, problem.dirichlet, term).filter(({ support }) => support === 'cell')) {
      const { points } = quadrature(referenceCell(mesh.shape), patch.facet, 0);
      const evaluator = new Evaluator(samplingProgram([coupling.coefficient], patch), patch, points, { mesh, numbers });
      for (let c = 0; c < patch.cells.length; c++) values[patch.cells[c]] += evaluator.run(patch.cells[c])[0];
    }
  }
  return values;
}

/**
 * Marks the cells that are too large for the waves of a linear equation such as Helmholtz's: those with k h above the
 * degree. On them no residual shows a mode that is about to resonate.
 */
export function markLongCells(problem: Problem, mesh: Mesh, marks: Uint8Array): void {
  for (const { name, components, degree } of problem.linear ? problem.fields : []) {
    for (const component of range(components)) {
      const mass = diagonalCoefficient(problem, mesh, name, component, []);
      if (!mass.some(Boolean)) continue;
      const stiffnesses = range(mesh.dimension).map((axis) =>
        diagonalCoefficient(problem, mesh, name, component, [axis]),
      );
      // Substituting u = exp(b·x / 2k) w turns convection into a reaction of b² / 4k, which damps the waves.
      stiffnesses.forEach((stiffness, axis) => {
        const forward = diagonalCoefficient(problem, mesh, name, component, [axis], []);
        const backward = diagonalCoefficient(problem, mesh, name, component, [], [axis]);
        stiffness.forEach((k, cell) => (mass[cell] += k === 0 ? 0 : (forward[cell] - backward[cell]) ** 2 / (4 * k)));
      });
      for (const alongAxis of stiffnesses) {
        alongAxis.forEach((stiffness, cell) => {
          const wavenumber = Math.sqrt(-mass[cell] / stiffness);
          if (wavenumber < Infinity && wavenumber * cellDiameter(mesh, cell) > degree) marks[cell] ||= 1;
        });
      }
    }
  }
}
