import { InputError, type Problem } from '@x/fem';
import { checkSuitsBroken, hasDenseTerms, usesFaces } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';

/** Expert choices. The defaults reach a tolerance fastest; the others are the textbook's, and keep the error bar. */
export interface Method {
  /** By default continuous, unless another choice or the equation needs the other. */
  readonly galerkin?: 'continuous' | 'discontinuous';
  readonly refine?: 'h' | 'uniform' | 'hp' | 'anisotropic-h' | 'anisotropic-hp';
  /** For the nonlinear iteration and for the adjoint. */
  readonly linearisation?: 'newton' | 'kacanov' | 'zarantonello';
  /** Continuous elements take `direct` or `multigrid` from the problem's definition, and otherwise choose by size. */
  readonly solver?: 'direct' | 'multigrid' | 'gmres' | 'bicg';
  /** Which error steers the mesh: that in the goals, or that in a norm. */
  readonly estimator?: 'goal' | 'energy' | 'l2';
  /** What stands in for the exact solution and adjoint. Only `enriched` solves a second time. */
  readonly weights?: 'enriched' | 'patch' | 'differences';
  /** Marks by the error of `discrete`, localised this way, in place of the error that is left in `value`. */
  readonly localisation?: 'partition' | 'cells' | 'filtering';
  readonly marking?: 'dorfler' | 'fixed-rate' | 'equilibration';
  /** Of the error for `dorfler`, which otherwise chooses it anew in each cycle, and of the cells for `fixed-rate`. */
  readonly refineShare?: number;
  /** This share of the cells, those with the smallest indicators, may be joined again. For quadrilaterals. */
  readonly coarsenShare?: number;
  /** Whether each goal's adjoint steers the mesh, or that of one weighted sum of the goals. */
  readonly goals?: 'separate' | 'combined';
  /** Whether Newton's method ends when its steps no longer matter to the goals, or at round-off. */
  readonly newton?: 'goal' | 'residual';
}

export const isAnisotropic = ({ refine }: Method): boolean => refine === 'anisotropic-h' || refine === 'anisotropic-hp';

/** The first choice that only discontinuous elements have. */
function discontinuousChoice(method: Method): keyof Method | undefined {
  const { refine, linearisation = 'newton', solver } = method;
  if (refine === 'hp' || isAnisotropic(method)) return 'refine';
  return linearisation !== 'newton' ? 'linearisation' : solver === 'gmres' || solver === 'bicg' ? 'solver' : undefined;
}

export const isDiscontinuous = (method: Method, problem: Problem, mesh: Mesh): boolean =>
  method.galerkin === 'discontinuous' || discontinuousChoice(method) !== undefined || usesFaces(problem, mesh);

/** Throws an `InputError`, whose path is `method` and the key, for choices that do not go together or with the mesh. */
export function checkMethod(method: Method, problem: Problem, mesh: Mesh): void {
  const { refine, estimator = 'goal', weights = 'enriched', marking, refineShare, coarsenShare, goals } = method;
  const reject = (key: keyof Method, message: string, suggestion = 'Remove one of the two.'): never => {
    throw new InputError(message, { path: ['method', key] }, suggestion);
  };
  const exclude = (choice: string, keys: readonly (keyof Method)[]): void => {
    const given = keys.find((key) => method[key] !== undefined);
    if (given) reject(given, `"${given}" has no meaning with "${choice}"`);
  };
  if (isDiscontinuous(method, problem, mesh)) {
    const cause = discontinuousChoice(method);
    if (method.galerkin === 'continuous')
      reject(
        'galerkin',
        `${cause ? `"${cause}: ${method[cause]}"` : 'An integral over faces'} needs discontinuous elements`,
        'Choose "discontinuous", or remove it.',
      );
    if (method.solver === 'multigrid')
      reject('solver', '"solver: multigrid" needs continuous elements', 'Choose "gmres", or remove it.');
    const foreign =
      estimator !== 'goal'
        ? 'estimator'
        : weights === 'differences'
          ? 'weights'
          : goals === 'combined'
            ? 'goals'
            : (['localisation', 'coarsenShare'] as const).find((key) => method[key] !== undefined);
    if (foreign) reject(foreign, `"${foreign}: ${method[foreign]}" needs continuous elements`, 'Remove it.');
    if (isAnisotropic(method)) exclude(`refine: ${refine}`, ['marking', 'refineShare']);
    if (isAnisotropic(method) && mesh.shape !== 'triangle' && mesh.shape !== 'interval')
      reject(
        'refine',
        `Only triangles can be stretched, but the cells are of the shape "${mesh.shape}"`,
        'Choose "h" or "hp", or in 2D "cells: triangles".',
      );
    checkSuitsBroken(problem, mesh);
    if (hasDenseTerms(problem) && (method.solver ?? 'direct') !== 'direct')
      reject(
        'solver',
        'A Krylov method takes no zero mean, and no integral of the solution in the equation',
        'Remove it.',
      );
  }
  if (refine === 'uniform') exclude('refine: uniform', ['marking', 'refineShare', 'coarsenShare']);
  if (estimator !== 'goal') exclude(`estimator: ${estimator}`, ['localisation']);
  if (weights === 'differences') exclude('weights: differences', ['localisation']);
  if (marking === 'equilibration') exclude('marking: equilibration', ['refineShare']);
  if (goals === 'combined' && weights !== 'enriched') {
    reject('goals', `Combined goals take their signs from the enriched solution, which "weights: ${weights}" lacks`);
  }
  if (refineShare !== undefined && !(refineShare > 0 && refineShare <= 1)) {
    reject('refineShare', `A share of ${refineShare} cannot be refined`, 'Give a number above 0, up to 1.');
  }
  if (coarsenShare !== undefined && !(coarsenShare >= 0 && coarsenShare < 1)) {
    reject('coarsenShare', `A share of ${coarsenShare} cannot be coarsened`, 'Give a number from 0 to below 1.');
  }
  if (coarsenShare && mesh.shape !== 'quadrilateral') {
    reject('coarsenShare', 'Only quadrilaterals can be coarsened', 'Remove it, or in 2D add "cells: quadrilaterals".');
  }
}
