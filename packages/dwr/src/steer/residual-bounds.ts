import { difference, differenceQuotients, liftingOf, residualNorms } from '@x/fem/internal';
import { cellDiameter } from '@x/mesh';
import type { Estimate } from '../estimate/estimator.js';
import type { Level } from '../level.js';

// The estimators of Becker and Rannacher that take norms of the strong residual.

/** Per cell, the square of its share in the error of u_h in the energy norm or the L2 norm, with all constants 1. */
export function normIndicators({ base: { discretisation, state } }: Level, norm: 'energy' | 'l2'): Float64Array {
  const { mesh } = discretisation;
  const norms = residualNorms(discretisation, state);
  return Float64Array.from({ length: mesh.cellCount }, (_, cell) => {
    const h = cellDiameter(mesh, cell);
    let square = 0;
    for (const { inside, sides, hasFlux } of norms) square += (hasFlux ? h * h : 1) * inside[cell] + h * sides[cell];
    return norm === 'l2' ? h * h * square : square;
  });
}

/** Per cell, the residual's norms times the weight that difference quotients of z_h give: equations (30) and (33). */
export function quotientIndicators({ base, higher }: Level): (estimate: Estimate) => Float64Array {
  const { discretisation: lower, state } = base;
  const { mesh } = lower;
  const norms = residualNorms(lower, state);
  return ({ goal, adjoints }) => {
    const adjoint = difference(lower.interpolate(higher, adjoints.base.adjoint), liftingOf(lower, goal, state));
    const weights = differenceQuotients(lower, adjoint);
    return Float64Array.from({ length: mesh.cellCount }, (_, cell) => {
      const h = cellDiameter(mesh, cell);
      let product = 0;
      norms.forEach(
        ({ inside, sides }, c) =>
          (product += weights[c][cell] * (Math.sqrt(inside[cell]) + Math.sqrt(sides[cell] / h))),
      );
      return product;
    });
  };
}
