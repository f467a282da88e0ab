import type { Scalar } from '@x/expr';
import {
  add,
  apply,
  areIdentical,
  constant,
  divide,
  multiply,
  ONE,
  subtract,
  sum,
  variable,
  ZERO,
} from '@x/expr/internal';
import type { DirichletCondition } from '../problem/dirichlet.js';
import { range } from '../vectors.js';
import { firstOrder, secondOrder, zerothOrder, type CellEquation, type Unknown } from './cell-equations.js';
import { orientationOf } from './orientation.js';

/** The equation of one component, read as convection, diffusion and reaction. All carry its scale and sign. */
export interface Transport {
  readonly equation: CellEquation;
  readonly velocity: readonly Scalar[];
  readonly reaction: Scalar;
  /** The components that its viscous term couples, each with the scale of its equation over that of this one. */
  readonly siblings: readonly { readonly unknown: Unknown; readonly scale: Scalar }[];
  /** The equations of the pressures that are stabilised along with it. */
  readonly constraints: readonly CellEquation[];
  /** The stabilisation parameter τ, with the sign of the equation. */
  readonly parameter: Scalar;
}

type Coefficients = Pick<Transport, 'velocity' | 'siblings'> & { diffusion: Scalar; diffusionSquared: Scalar };

/** Keeps τ finite where all coefficients vanish; its factor, the velocity, is zero there. */
const FLOOR = constant(1e-80);
const CELL_SIZE = variable({ kind: 'cellSize' });

const isZero = (entries: readonly Scalar[]): boolean => entries.every((entry) => entry === ZERO);
const square = (value: Scalar): Scalar => multiply(value, value);
const mean = (values: readonly Scalar[]): Scalar =>
  values.every((value) => value === values[0]) ? values[0] : divide(sum(values), constant(values.length));

function ownCoefficients(equation: CellEquation): Coefficients {
  const matrix = secondOrder(equation, equation);
  return {
    velocity: firstOrder(equation, equation),
    diffusion: mean(matrix.map((row, axis) => row[axis])),
    diffusionSquared: mean(matrix.map((row) => sum(row.map(square)))),
    siblings: [{ unknown: equation, scale: ONE }],
  };
}

/**
 * The ways to write a flow differ by multiples of div u and by gradients, which touch component i only in its derivative
 * along axis i. The other derivatives give the same velocity and viscosity for all of them.
 */
function flowCoefficients(
  equation: CellEquation,
  momentum: readonly CellEquation[],
  pressure: CellEquation,
): Coefficients | undefined {
  const axes = range(equation.flux.length);
  if (momentum.length !== axes.length || axes.length < 2) return undefined;
  const factors = momentum.map((each, axis) => firstOrder(each, pressure)[axis]);
  if (factors.includes(ZERO)) return undefined;
  const own = equation.component;
  const ratio = (i: number, j: number): Scalar =>
    areIdentical(factors[i], factors[j]) ? ONE : divide(factors[i], factors[j]);
  const next = (own + 1) % axes.length;
  const along = multiply(ratio(own, next), firstOrder(momentum[next], momentum[next])[own]);
  const matrix = secondOrder(equation, equation);
  const diffusion = mean(axes.filter((axis) => axis !== own).map((axis) => matrix[axis][axis]));
  return {
    velocity: firstOrder(equation, equation).with(own, along),
    diffusion,
    diffusionSquared: square(diffusion),
    siblings: momentum.map((unknown, j) => ({ unknown, scale: ratio(j, own) })),
  };
}

/**
 * Shakib's smooth blend of h / 2|b|, h² / 12ν and 1 / c. Higher degrees resolve h / k, and the diffusive limit follows
 * the inverse inequality of degree k + 1, since the error estimate solves with that degree too.
 */
function parameterOf({ velocity, diffusionSquared }: Coefficients, reaction: Scalar, degree: number): Scalar {
  const convective = divide(constant(2 * degree), CELL_SIZE);
  const diffusive = divide(constant(0.75 * velocity.length * (degree + 1) ** 4), square(CELL_SIZE));
  const rates = [
    multiply(square(convective), sum(velocity.map(square))),
    multiply(square(diffusive), diffusionSquared),
    square(reaction),
  ];
  return apply('pow', sum([FLOOR, ...rates]), constant(-0.5));
}

/**
 * Pe⁴ / (1 + Pe⁴), with the cell's Péclet number |b| h / 2kν. Resolved convection needs no help, and terms of order h²
 * would cost goals their doubled order of convergence.
 */
function unresolvedShare({ velocity, diffusionSquared }: Coefficients, degree: number): Scalar {
  const convective = multiply(square(CELL_SIZE), sum(velocity.map(square)));
  const diffusive = multiply(constant(4 * degree ** 2), diffusionSquared);
  const share = divide(convective, sum([FLOOR, convective, diffusive]));
  return divide(square(share), add(square(share), square(subtract(ONE, share))));
}

/** The components that need stabilising: those that are convected, or whose pressure is not of a lower degree. */
export function transportsOf(
  equations: readonly CellEquation[],
  dirichlet: readonly DirichletCondition[],
): Transport[] {
  return equations.flatMap((equation) => {
    const { field } = equation;
    const pressures = equations.filter(
      (other) => other.field.constrains === field.name && !isZero(firstOrder(other, equation)),
    );
    const momentum = equations.filter((other) => other.field === field);
    const pressure = pressures.find((other) => other.field.components === 1);
    const coefficients = (pressure && flowCoefficients(equation, momentum, pressure)) ?? ownCoefficients(equation);
    const { velocity, diffusion, siblings } = coefficients;
    const unstable = pressures.some((other) => other.field.degree >= field.degree);
    if (isZero(velocity) && !unstable) return [];
    const reaction = zerothOrder(equation, equation);
    const parameter = multiply(
      orientationOf(equation, { velocity, diffusion, reaction }, dirichlet),
      multiply(
        parameterOf(coefficients, reaction, field.degree),
        unstable ? ONE : unresolvedShare(coefficients, field.degree),
      ),
    );
    return [{ equation, velocity, reaction, siblings, constraints: pressures, parameter }];
  });
}
