import type { FitOptions } from '@x/optim';
import type { Calibration } from '../problem.js';

export interface LeastSquares extends Pick<FitOptions, 'names' | 'bounds'> {
  readonly data: number[];
  readonly sigmas: number[] | undefined;
  readonly regularisation: { readonly weight: number[]; readonly centre: number[] };
}

/** The problem as @x/optim sees it. */
export function leastSquaresOf({ parameters, measurements }: Calibration): LeastSquares {
  const unknowns = Object.values(parameters);
  return {
    names: Object.keys(parameters),
    bounds: unknowns.map(({ bounds }) => bounds),
    data: measurements.map(({ value }) => value),
    sigmas: measurements[0].sigma === undefined ? undefined : measurements.map(({ sigma = NaN }) => sigma),
    regularisation: {
      weight: unknowns.map(({ prior }) => (prior ? prior.sd ** -2 : 0)),
      centre: unknowns.map(({ prior, guess }) => prior?.mean ?? guess),
    },
  };
}
