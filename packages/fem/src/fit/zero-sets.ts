import { compile, differentiate, enclosure, type Scalar } from '@x/expr';
import {
  constant,
  differentiateInSpace,
  multiply,
  nodesOf,
  polynomialDegree,
  rewrite,
  subtract,
  variable,
  ZERO,
} from '@x/expr/internal';
import type { Mesh } from '@x/mesh';
import { boundsOf } from '../assembly/places.js';
import { isFunctionOfPosition, parameter } from '../problem/symbols.js';
import { range } from '../vectors.js';

const MOST_BRANCHES = 64;
const MOST_STEPS = 64;

export type Box = readonly [low: readonly number[], high: readonly number[]];
/** The slopes along all axes, then the value at the origin, of a function that vanishes on it. In 2D it is a line. */
export type Plane = readonly number[];
export interface Sphere {
  readonly center: readonly number[];
  readonly radius: number;
}

const degreeOf = (node: Scalar): number => polynomialDegree(node, () => 1);
const replace = (root: Scalar, old: Scalar, by: Scalar): Scalar =>
  rewrite([root], (node) => (node === old ? by : undefined))[0];

/** Functions on whose zeros the node jumps or has a kink. */
function switchesOf({ operation, operands: [a, b] }: Scalar, box: Box): Scalar[] {
  if (operation === 'less' || operation === 'min' || operation === 'max') return [subtract(a, b)];
  if (operation === 'abs' || operation === 'sign') return [a];
  if (operation !== 'floor') return [];
  const [low, high] = enclosure(a)((meaning) =>
    'axis' in meaning ? [box[0][meaning.axis], box[1][meaning.axis]] : [0, 0],
  );
  const count = Math.floor(high) - Math.ceil(low) + 1;
  return count <= MOST_STEPS ? range(count).map((k) => subtract(a, constant(Math.ceil(low) + k))) : [];
}

const dataIn = (roots: readonly Scalar[]): Scalar[] =>
  nodesOf(roots).filter((node) => node.operands.length > 0 && isFunctionOfPosition(node));

/** Functions of position on whose zeros within a box some expressions may jump or have a kink. */
export const switchesIn = (roots: readonly Scalar[], box: Box): Scalar[] =>
  dataIn(roots).flatMap((node) => switchesOf(node, box));

/** Simpler functions whose zeros include those of `level`, or none if it cannot be taken apart. */
function simplerLevels(level: Scalar): Scalar[] {
  const { operation, operands } = level;
  if (operation === 'multiply') return [...operands];
  if (operation === 'negate' || operation === 'divide') return [operands[0]];
  const inner = nodesOf([level]).findLast((node) =>
    ['abs', 'min', 'max', 'select', 'sqrt', 'atan2'].includes(node.operation),
  );
  if (!inner) return [];
  const [a, b] = inner.operands;
  if (inner.operation !== 'sqrt' && inner.operation !== 'atan2') {
    const branches = inner.operation === 'abs' ? [a, subtract(ZERO, a)] : inner.operands.slice(-2);
    return branches.map((branch) => replace(level, inner, branch));
  }
  const unknown = parameter('unknown');
  const inUnknown = replace(level, inner, unknown);
  const root = -(replace(inUnknown, unknown, ZERO).value ?? NaN) / (differentiate(inUnknown, unknown).value ?? NaN);
  if (!Number.isFinite(root)) return [];
  if (inner.operation === 'sqrt') return [subtract(a, constant(root * root))];
  return [subtract(multiply(a, constant(Math.cos(root))), multiply(b, constant(Math.sin(root))))];
}

/** A polynomial of degree 2 without mixed terms, as its least or greatest value along the axes on which it is curved. */
interface Quadric {
  readonly slopes: readonly number[];
  readonly curvatures: readonly number[];
  readonly centre: readonly number[];
  readonly atOrigin: number;
  readonly atCentre: number;
}

function quadricOf(level: Scalar, dimension: number): Quadric | undefined {
  if (degreeOf(level) > 2) return undefined;
  const axes = range(dimension);
  const gradient = axes.map((axis) => differentiateInSpace(level, axis));
  const mixed = axes.flatMap((axis) => range(axis).map((other) => differentiateInSpace(gradient[axis], other)));
  const outputs = [level, ...gradient, ...gradient.map(differentiateInSpace), ...mixed];
  const kernel = compile(
    outputs,
    axes.map((axis) => variable({ kind: 'coordinate', axis })),
  );
  const at = (point: readonly number[]): number[] => {
    const out = new Float64Array(outputs.length);
    kernel(1, Float64Array.from(point), out, out);
    return Array.from(out);
  };
  const [atOrigin, ...derivatives] = at(axes.map(() => 0));
  const [slopes, curvatures] = [derivatives.splice(0, dimension), derivatives.splice(0, dimension)];
  if (derivatives.some((value) => value !== 0)) return undefined;
  const centre = axes.map((axis) => (curvatures[axis] ? -slopes[axis] / curvatures[axis] + 0 : 0));
  return { slopes, curvatures, centre, atOrigin, atCentre: at(centre)[0] };
}

/** The point at which a root, a power, a logarithm or a quotient of a squared distance is singular. */
function polesOf({ operation, operands }: Scalar, dimension: number): (readonly number[])[] {
  const rough =
    ['sqrt', 'log', 'divide'].includes(operation) ||
    (operation === 'pow' && !Number.isInteger(Math.max(0.5, operands[1].value ?? 0.5)));
  const quadric = rough && quadricOf(operands[operation === 'divide' ? 1 : 0], dimension);
  if (!quadric || !quadric.curvatures.every((curvature) => curvature * quadric.curvatures[0] > 0)) return [];
  return Math.abs(quadric.atCentre) <= 1e-14 * Math.abs(quadric.atOrigin) ? [quadric.centre] : [];
}

/** The zeros of a polynomial of degree 2 at most, if they are planes or a sphere. */
function zerosOf(level: Scalar, dimension: number): (Plane | Sphere)[] {
  const quadric = quadricOf(level, dimension);
  if (!quadric) return [];
  const { slopes, curvatures, centre, atOrigin, atCentre } = quadric;
  const axis = curvatures.findIndex(Boolean);
  if (axis < 0) return slopes.some(Boolean) ? [[...slopes, atOrigin]] : [];
  const radius = Math.sqrt((-2 * atCentre) / curvatures[axis]);
  if (!(radius > 0)) return [];
  if (slopes.every((slope, i) => i === axis || (slope === 0 && curvatures[i] === 0))) {
    return [-1, 1].map((sign) => [...slopes.map((_, i) => Number(i === axis)), -centre[axis] - sign * radius]);
  }
  const round = curvatures.every((other) => Math.abs(other - curvatures[axis]) <= 1e-14 * Math.abs(curvatures[axis]));
  return round ? [{ center: centre, radius }] : [];
}

/** The planes and spheres within a box on which expressions may jump or have a kink, and their poles. */
export function roughPlaces(
  roots: readonly Scalar[],
  box: Box,
): { planes: Plane[]; spheres: Sphere[]; poles: (readonly number[])[] } {
  const dimension = box[0].length;
  const zeros = switchesIn(roots, box).flatMap((first) => {
    const levels = new Set([first]);
    const found: (Plane | Sphere)[] = [];
    for (const level of levels) {
      const own = zerosOf(level, dimension);
      found.push(...own);
      if (own.length === 0 && levels.size < MOST_BRANCHES) simplerLevels(level).forEach((next) => levels.add(next));
    }
    return found;
  });
  return {
    planes: zeros.filter((zero) => 'length' in zero),
    spheres: zeros.filter((zero) => 'radius' in zero),
    poles: dataIn(roots).flatMap((node) => polesOf(node, dimension)),
  };
}

/** The planes of `roughPlaces` for a mesh. */
export function planesOf(roots: readonly Scalar[], mesh: Mesh): Plane[] {
  const { low, high } = boundsOf(mesh);
  return roughPlaces(roots, [low, high]).planes;
}
