import type { Scalar } from '@x/expr';
import { nodesOf, polynomialDegree, switchOf, variable, variablesOf } from '@x/expr/internal';
import type { ProblemDefinition } from './definition.js';
import { allTerms, readProblem, type Problem } from './problem.js';
import { degreeInSolution } from './structure.js';

/** Stationary problems that differ in some numbers, and share their kernels, spaces and orderings. */
export interface Family {
  /** For solving only: a mesh is fitted to a problem that has the numbers written out. */
  at(values: readonly number[]): Problem;
  /** Whether the place of a jump or a kink in the data depends on the parameters. */
  readonly hasMovingEdges: boolean;
  /** The parameters that move a jump, which their derivatives would miss. */
  readonly movingJumps: readonly string[];
  /** Whether the equation is a polynomial of degree 1 in the parameters. */
  readonly isAffine: boolean;
  /** The goals that are such polynomials in the solution. */
  readonly linearGoals: readonly string[];
}

/** Throws an `InputError` if a parameter stands where a constant must, as in a point. */
export function defineFamily(definition: ProblemDefinition, parameters: readonly string[]): Family {
  if (definition.time) throw new RangeError('A family of problems is stationary');
  const problem = readProblem(definition, parameters);
  const symbols = parameters.map((name) => variable({ kind: 'parameter', name }));
  const isMoving = (edge: Scalar | undefined): boolean => {
    const leaves = edge ? variablesOf([edge]) : [];
    return leaves.some((leaf) => symbols.includes(leaf)) && leaves.some((leaf) => leaf.variable.kind === 'coordinate');
  };
  const degreeInParameters = (root: Scalar): number =>
    polynomialDegree(root, (meaning) =>
      'operand' in meaning
        ? degreeInParameters(meaning.operand)
        : Number(meaning.kind === 'parameter' && parameters.includes(meaning.name)),
    );
  const roots = [...allTerms(problem).map((term) => term.integrand), ...problem.boundaries.values()];
  const jumps = nodesOf(roots)
    .filter((node) => switchOf(node) === node)
    .map((node): Scalar[] => variablesOf([node]))
    .filter((leaves) =>
      leaves.some(({ variable: meaning }) => meaning?.kind === 'coordinate' || meaning?.kind === 'field'),
    );
  return {
    at: (values) => ({ ...problem, numbers: new Map(symbols.map((symbol, k) => [symbol, values[k]])) }),
    hasMovingEdges: nodesOf(roots).some((node) => isMoving(switchOf(node))),
    movingJumps: parameters.filter((_, k) => jumps.some((leaves) => leaves.includes(symbols[k]))),
    isAffine: problem.discreteTerms.every(({ integrand }) => degreeInParameters(integrand) <= 1),
    linearGoals: [...problem.goals].flatMap(([name, { expression }]) =>
      degreeInSolution(expression) <= 1 ? name : [],
    ),
  };
}
