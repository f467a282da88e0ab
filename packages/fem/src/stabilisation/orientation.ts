import type { Scalar } from '@x/expr';
import { apply, constant, multiply, ONE, rewrite, subtract, sum, variable, ZERO } from '@x/expr/internal';
import type { DirichletCondition } from '../problem/dirichlet.js';
import { dependsOnSolution, integral } from '../problem/symbols.js';
import type { Unknown } from './cell-equations.js';

/** The sign of `value`, or `otherwise` where its size does not exceed `threshold`. */
function signOr(value: Scalar, otherwise: Scalar, threshold = ZERO): Scalar {
  return apply('select', apply('less', threshold, apply('abs', value)), apply('sign', value), otherwise);
}

const withUnknowns = (root: Scalar, valueOf: (node: Scalar) => Scalar): Scalar =>
  rewrite([root], (node) => (node.variable && dependsOnSolution(node) ? valueOf(node) : undefined))[0];

/** The flow into the domain through each place on which the unknown is prescribed. */
function inflows(
  { field, component }: Unknown,
  velocity: readonly Scalar[],
  dirichlet: readonly DirichletCondition[],
): { place: string; inflow: Scalar }[] {
  const outflow = sum(velocity.map((entry, axis) => multiply(entry, variable({ kind: 'normal', axis }))));
  return dirichlet
    .filter((given) => given.field === field.name && given.component === component)
    .map(({ place }) => {
      const prescribed = ({ variable: jet }: Scalar): Scalar => {
        if (jet?.kind !== 'field' || jet.axes.length > 0) return ZERO;
        const here = dirichlet.filter((given) => given.place === place && given.field === jet.field);
        return here.find((given) => given.component === jet.component)?.value.expression ?? ZERO;
      };
      return { place, inflow: subtract(ZERO, withUnknowns(outflow, prescribed)) };
    });
}

/**
 * -1 if an equation was written with its sign turned, else 1; that decides which way is upwind. Diffusion is positive.
 * Without any, Dirichlet data stand where the flow enters; and without those, the reaction is positive.
 */
export function orientationOf(
  unknown: Unknown,
  { velocity, diffusion, reaction }: { velocity: readonly Scalar[]; diffusion: Scalar; reaction: Scalar },
  dirichlet: readonly DirichletCondition[],
): Scalar {
  const overall = (coefficient: Scalar): Scalar =>
    coefficient.value === undefined ? integral(withUnknowns(coefficient, () => ONE)) : coefficient;
  const entering = inflows(unknown, velocity, dirichlet);
  const net = sum(entering.map(({ place, inflow }) => integral(inflow, place)));
  const gross = sum(entering.map(({ place, inflow }) => integral(apply('abs', inflow), place)));
  const withoutDiffusion = signOr(net, signOr(overall(reaction), ONE), multiply(constant(0.5), gross));
  return signOr(diffusion, signOr(overall(diffusion), withoutDiffusion));
}
