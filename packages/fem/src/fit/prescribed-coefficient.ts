import { rewrite } from '@x/expr/internal';
import { referenceCell, type Mesh } from '@x/mesh';
import { Evaluator } from '../assembly/evaluator.js';
import { patchesOf, sidePatches } from '../assembly/patches.js';
import { facetsPerCell } from '../assembly/places.js';
import { samplingProgram } from '../assembly/programs.js';
import { quadrature } from '../elements/quadrature.js';
import type { DirichletCondition } from '../problem/dirichlet.js';
import type { Problem } from '../problem/problem.js';
import { dependsOnSolution, jet } from '../problem/symbols.js';
import { dataNumbers } from './data-numbers.js';
import { diagonalTerms, type Diagonal } from './diagonal.js';

/** Those on which no condition of a smaller place may override this one. */
function ownSides(mesh: Mesh, own: DirichletCondition, all: readonly DirichletCondition[]): number[] {
  const sidesOf = ({ place }: DirichletCondition): number[] => Array.from(mesh.sides.get(place) ?? []);
  const sides = sidesOf(own);
  const rivals = all.filter((other) => other !== own).map(sidesOf);
  const taken = new Set(rivals.filter(({ length }) => length <= sides.length).flat());
  return sides.filter((side) => !taken.has(side));
}

/**
 * A coefficient that holds the value of its own field, in the middle of each side where that value is prescribed, with the
 * cells of these sides. It is NaN where it holds more of the solution.
 */
export function prescribedCoefficient(
  problem: Problem,
  mesh: Mesh,
  diagonal: Diagonal,
): { cells: number[]; values: Float64Array } {
  const { field, component } = diagonal;
  const conditions = problem.dirichlet.filter((own) => own.field === field && own.component === component);
  const value = jet('field', field, component);
  const perCell = facetsPerCell(mesh);
  const sums = new Map<number, number>();
  for (const { term, coefficient: given } of diagonalTerms(problem, diagonal)) {
    const inside = patchesOf(mesh, problem.dirichlet, term).filter(({ support }) => support === 'cell');
    const covered = new Set(inside.flatMap(({ cells }) => Array.from(cells)));
    for (const condition of conditions) {
      const [coefficient] = rewrite([given], (node) => (node === value ? condition.value.expression : undefined));
      const sides = ownSides(mesh, condition, conditions).filter((side) => covered.has(Math.floor(side / perCell)));
      if (dependsOnSolution(coefficient)) {
        for (const side of sides) sums.set(side, NaN);
        continue;
      }
      const numbers = dataNumbers(problem, mesh, coefficient);
      for (const patch of sidePatches(mesh, sides)) {
        const { points } = quadrature(referenceCell(mesh.shape), patch.facet, 0);
        const evaluator = new Evaluator(samplingProgram([coefficient], patch), patch, points, { mesh, numbers });
        for (const cell of Array.from(patch.cells)) {
          const side = cell * perCell + patch.facet;
          sums.set(side, (sums.get(side) ?? 0) + evaluator.run(cell)[0]);
        }
      }
    }
  }
  return {
    cells: Array.from(sums.keys(), (side) => Math.floor(side / perCell)),
    values: Float64Array.from(sums.values()),
  };
}
