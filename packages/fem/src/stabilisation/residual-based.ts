import type { Scalar } from '@x/expr';
import { add, multiply, subtract, sum } from '@x/expr/internal';
import { firstOrder, secondOrder, strongResidual, testJet, type Unknown } from './cell-equations.js';
import type { Transport } from './transport.js';

const along = (direction: readonly Scalar[], unknown: Unknown): Scalar =>
  sum(direction.map((entry, axis) => multiply(entry, testJet(unknown, axis))));

/** b·∇v + ∇q. The factor of ∇q is that of the continuity equation, so either sign of it is stabilised. */
function upwindTest({ equation, velocity, constraints }: Transport): Scalar {
  const pressures = constraints.map((constraint) => along(firstOrder(constraint, equation), constraint));
  return sum([along(velocity, equation), ...pressures]);
}

/** -K : ∇∇v + c v. */
function symmetricTest({ equation, reaction, siblings }: Transport): Scalar {
  const diffusive = siblings.flatMap(({ unknown, scale }) =>
    secondOrder(equation, unknown).flatMap((row, a) =>
      row.map((entry, b) => multiply(multiply(scale, entry), testJet(unknown, a, b))),
    ),
  );
  return subtract(multiply(reaction, testJet(equation)), sum(diffusive));
}

const weightedResidual = ({ equation, parameter }: Transport): Scalar => multiply(parameter, strongResidual(equation));

/** SUPG with PSPG: equation (42) of Becker and Rannacher, "Weighted a posteriori error control in FE methods". */
export const supgIntegrand = (transport: Transport): Scalar =>
  multiply(weightedResidual(transport), upwindTest(transport));

/** Galerkin least squares (Hughes, Franca and Hulbert): the residual is tested with the whole linearised operator. */
export const leastSquaresIntegrand = (transport: Transport): Scalar =>
  multiply(weightedResidual(transport), add(upwindTest(transport), symmetricTest(transport)));
