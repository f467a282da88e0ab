import { InputError } from '@x/fem';
import type { Mesh } from '@x/mesh';

/** Expert choices. The defaults reach a tolerance fastest; the others are the textbook's, and keep the error bar. */
export interface Method {
  readonly refine?: 'h' | 'uniform';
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

/** Throws an `InputError`, whose path is `method` and the key, for choices that do not go together or with the mesh. */
export function checkMethod(method: Method, mesh: Mesh): void {
  const { refine, estimator = 'goal', weights = 'enriched', marking, refineShare, coarsenShare, goals } = method;
  const reject = (key: keyof Method, message: string, suggestion = 'Remove one of the two.'): never => {
    throw new InputError(message, { path: ['method', key] }, suggestion);
  };
  const exclude = (choice: string, keys: readonly (keyof Method)[]): void => {
    const given = keys.find((key) => method[key] !== undefined);
    if (given) reject(given, `"${given}" has no meaning with "${choice}"`);
  };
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
