import { InputError } from '@x/expr';
import { variablesOf } from '@x/expr/internal';
import type { Mesh } from '@x/mesh';
import { isOnFaces } from '../assembly/places.js';
import type { Problem } from '../problem/problem.js';
import { functionalsIn } from '../problem/quantity.js';
import { dependsOnSolution } from '../problem/symbols.js';

/** Whether the problem integrates over the faces between cells, as only discontinuous elements can. */
export const usesFaces = (problem: Problem, mesh: Mesh): boolean =>
  problem.scope.references.some((reference) => reference.kind === 'integral' && isOnFaces(mesh, reference.place));

/** Throws an `InputError` for what discontinuous elements cannot take. */
export function checkSuitsBroken(problem: Problem, mesh: Mesh): void {
  const advice = 'Use continuous elements, by removing the keys of "method" that ask for others.';
  const pinned = problem.dirichlet.find(({ place }) => !mesh.sides.has(place));
  if (pinned)
    throw new InputError(
      'Discontinuous elements cannot be held at a point',
      { path: ['dirichlet', pinned.place], onKey: true },
      `Give the field a "zeroMean". ${advice}`,
    );
  for (const [path, { functionals }] of [
    [['equation'], problem.equation] as const,
    ...Array.from(problem.goals, ([name, goal]) => [['goals', name], goal] as const),
  ]) {
    const integrands = functionals.flatMap(({ terms }) =>
      terms.flatMap((term) => (term.stabilising || term.reaction ? [] : term.integrand)),
    );
    if (variablesOf(integrands).some(({ variable: meaning }) => 'axes' in meaning && meaning.axes.length > 1))
      throw new InputError(
        'Discontinuous elements take no second derivatives of a field',
        { path },
        `They need no stabilising terms, so remove any. ${advice}`,
      );
  }
}

/** Whether the matrix has dense parts: from a zero mean, or from an integral of the solution in the equation. */
export const hasDenseTerms = (problem: Problem): boolean =>
  problem.fields.some(({ zeroMean }) => zeroMean) ||
  functionalsIn(problem.terms.map(({ integrand }) => integrand)).some(dependsOnSolution);
