import {
  compile,
  constant,
  differentiateInSpace,
  differentiate,
  enclosure,
  multiply,
  nodesOf,
  polynomialDegree,
  rewrite,
  subtract,
  variable,
  ZERO,
  type Scalar,
} from '@x/expr';
import type { Guides, Point } from '@x/mesh';
import { allTerms, type Problem } from '../problem/problem.js';
import { isFunctionOfPosition, parameter } from '../problem/symbols.js';
import { range } from '../vectors.js';

const MOST_BRANCHES = 64;
const MOST_STEPS = 64;
const COORDINATES = [0, 1].map((axis) => variable({ kind: 'coordinate', axis }));

type Box = readonly [low: Point, high: Point];
type Curve = NonNullable<Guides['lines']>[number] | NonNullable<Guides['circles']>[number];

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

/** A polynomial's value, gradient and second derivatives (xx, yy, xy) at a point. */
function taylorCoefficients(level: Scalar): (point: Point) => Float64Array {
  const slopes = [0, 1].map((axis) => differentiateInSpace(level, axis));
  const outputs = [level, ...slopes, ...slopes.map(differentiateInSpace), differentiateInSpace(slopes[0], 1)];
  const kernel = compile(outputs, COORDINATES);
  return (point) => {
    const out = new Float64Array(outputs.length);
    kernel(1, Float64Array.from(point), out, out);
    return out;
  };
}

/** The point at which a root, a power, a logarithm or a quotient of a squared distance is singular. */
function polesOf({ operation, operands }: Scalar): Point[] {
  const rough =
    ['sqrt', 'log', 'divide'].includes(operation) ||
    (operation === 'pow' && !Number.isInteger(Math.max(0.5, operands[1].value ?? 0.5)));
  const squared = operands[operation === 'divide' ? 1 : 0];
  if (!rough || degreeOf(squared) !== 2) return [];
  const at = taylorCoefficients(squared);
  const [value, gx, gy, xx, yy, xy] = at([0, 0]);
  if (xy !== 0 || !(xx * yy > 0)) return [];
  const centre: Point = [-gx / xx + 0, -gy / yy + 0];
  return Math.abs(at(centre)[0]) <= 1e-14 * Math.abs(value) ? [centre] : [];
}

/** The zeros of a polynomial of degree 2 at most, if they are lines or a circle. */
function curvesOf(level: Scalar): Curve[] {
  const at = taylorCoefficients(level);
  const [value, gx, gy, xx, yy, xy] = at([0, 0]);
  if (xy !== 0) return [];
  if (xx === 0 && yy === 0) return gx || gy ? [[gx, gy, value]] : [];
  const center: Point = [xx ? -gx / xx : 0, yy ? -gy / yy : 0];
  const radius = Math.sqrt((-2 * at(center)[0]) / (xx || yy));
  if (!(radius > 0)) return [];
  if (Math.abs(xx - yy) <= 1e-14 * Math.abs(xx)) return [{ center, radius }];
  if (yy === 0 && gy === 0) return [-1, 1].map((sign) => [1, 0, -center[0] - sign * radius] as const);
  return xx === 0 && gx === 0 ? [-1, 1].map((sign) => [0, 1, -center[1] - sign * radius] as const) : [];
}

/**
 * What a mesh of a 2D problem within `box` should follow: the lines and circles on which data jump or have a kink or a
 * named boundary part ends, and the points of point values, point loads and poles. Other curves are left to adaptivity.
 */
export function meshGuides(problem: Problem, box: Box): Guides {
  const terms = allTerms(problem);
  const nodes = nodesOf([...terms.map((term) => term.integrand), ...problem.boundaries.values()]);
  const data = nodes.filter((node) => node.operands.length > 0 && isFunctionOfPosition(node));
  const switches = data.flatMap((node) => switchesOf(node, box));
  const curves = switches.flatMap((first) => {
    const levels = new Set([first]);
    const found: Curve[] = [];
    for (const level of levels) {
      const own = degreeOf(level) <= 2 ? curvesOf(level) : [];
      found.push(...own);
      if (own.length === 0 && levels.size < MOST_BRANCHES) simplerLevels(level).forEach((next) => levels.add(next));
    }
    return found;
  });
  return {
    points: [
      ...terms.flatMap(({ domain }): Point[] =>
        'point' in domain && typeof domain.point !== 'string' ? [[domain.point[0], domain.point[1]]] : [],
      ),
      ...data.flatMap(polesOf),
    ],
    lines: curves.filter((curve) => 'length' in curve),
    circles: curves.filter((curve) => 'radius' in curve),
  };
}
