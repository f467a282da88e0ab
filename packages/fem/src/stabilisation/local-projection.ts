import type { Scalar } from '@x/expr';
import { constant, multiply, sum } from '@x/expr/internal';
import { fluctuationOf, jet } from '../problem/symbols.js';
import { firstOrder, type Unknown } from './cell-equations.js';
import type { Transport } from './transport.js';

/** Of SUPG's parameter. More smears smooth flows, less lets layers and pressures oscillate. */
const STRENGTH = constant(0.5);

/** τ (left · κ∇v) (right · κ∇u), where κ is the fluctuation. */
function fluctuationProduct(
  { field, component }: Unknown,
  parameter: Scalar,
  left: readonly Scalar[],
  right: readonly Scalar[],
): Scalar {
  const slope = (kind: 'field' | 'test', axis: number): Scalar =>
    jet(kind, fluctuationOf(field.name), component, [axis]);
  return sum(
    left.flatMap((first, a) =>
      right.map((second, b) =>
        multiply(multiply(parameter, multiply(first, second)), multiply(slope('test', a), slope('field', b))),
      ),
    ),
  );
}

/**
 * Local projection (Becker and Braack) of the streamline derivative and of the pressure gradient. Only
 * `ProjectionAssembler` can integrate this.
 */
export function localProjectionIntegrand({ equation, velocity, constraints, parameter: full }: Transport): Scalar {
  const parameter = multiply(STRENGTH, full);
  const pressures = constraints
    .filter(({ field }) => field.degree >= equation.field.degree)
    .map((pressure) =>
      fluctuationProduct(pressure, parameter, firstOrder(pressure, equation), firstOrder(equation, pressure)),
    );
  return sum([fluctuationProduct(equation, parameter, velocity, velocity), ...pressures]);
}
