import type { Curves, Mesh } from './mesh.js';

/**
 * How an edge leaves its chord: at t in [-1, 1] by (1 - t²)/4 psi(t). The entries are x and y of the coefficients of
 * psi, by ascending power. Holding only this small difference keeps tiny cells free of cancellation.
 */
export type Bend = readonly number[];

const NEGLIGIBLE = 2 ** -56;

/** The bend of the curve sum(c_k t^k), laid out like a bend, or undefined if it is straight to round-off. */
export function bendOfPolynomial(curve: readonly number[], chordLength: number): Bend | undefined {
  // t^k minus its linear interpolant is -(1 - t²)(t^(k-2) + t^(k-4) + …).
  const bend = curve.slice(4).map((coefficient) => -4 * coefficient);
  for (let i = bend.length - 5; i >= 0; i--) bend[i] += bend[i + 4];
  let length = bend.length;
  while (length > 0 && Math.abs(bend[length - 1]) + Math.abs(bend[length - 2]) <= NEGLIGIBLE * chordLength) length -= 2;
  return length > 0 ? bend.slice(0, length) : undefined;
}

/** The arc over the chord (dx, dy) that turns left by twice `halfAngle`, traversed at constant speed. */
export function arcBend(dx: number, dy: number, halfAngle: number): Bend | undefined {
  if (halfAngle === 0) return undefined;
  const curve = [0, 0];
  let term = 0.5 / Math.sin(halfAngle);
  for (let power = 1; power < 3 || Math.abs(term) > NEGLIGIBLE / 16; power++) {
    term *= halfAngle / power;
    if (power % 2 === 0) term = -term;
    if (power % 2 === 1) curve.push(term * dx, term * dy);
    else curve.push(term * dy, -term * dx);
  }
  return bendOfPolynomial(curve, Math.hypot(dx, dy));
}

/** The same edge, traversed the other way. */
export function reversed(bend: Bend | undefined): Bend | undefined {
  return bend?.map((coefficient, i) => (i & 2 ? -coefficient : coefficient));
}

function timesLinear(polynomial: readonly number[], constant: number, slope: number): number[] {
  const product = [...polynomial.map((coefficient) => constant * coefficient), 0, 0];
  for (let i = 0; i < polynomial.length; i++) product[i + 2] += slope * polynomial[i];
  return product;
}

/** The bend of a triangle's map along the line between two points, given in barycentric coordinates. */
export function bendAlong(
  bends: readonly (Bend | undefined)[],
  from: readonly number[],
  to: readonly number[],
  chordLength: number,
): Bend | undefined {
  const middle = from.map((start, i) => (start + to[i]) / 2);
  const slope = from.map((start, i) => (to[i] - start) / 2);
  const curve: number[] = [];
  bends.forEach((bend, facet) => {
    if (!bend) return;
    const a = (facet + 1) % 3;
    const b = (facet + 2) % 3;
    let term: number[] = [];
    for (let i = bend.length - 2; i >= 0; i -= 2) {
      term = timesLinear(term, middle[b] - middle[a], slope[b] - slope[a]);
      term[0] += bend[i];
      term[1] += bend[i + 1];
    }
    term = timesLinear(timesLinear(term, middle[a], slope[a]), middle[b], slope[b]);
    term.forEach((coefficient, i) => (curve[i] = (curve[i] ?? 0) + coefficient));
  });
  return bendOfPolynomial(curve, chordLength);
}

/** The bend of the first (0) or second (1) half of an edge, in the same direction. */
export function halfOf(bend: Bend | undefined, half: number, chordLength: number): Bend | undefined {
  return bend && bendAlong([bend], [0, 1 - half / 2, half / 2], [0, 0.5 - half / 2, 0.5 + half / 2], chordLength);
}

/** The bend of a side, in the direction that `Curves` gives it. */
export function bendOfSide({ curves }: Pick<Mesh, 'curves'>, side: number): Bend | undefined {
  const curve = curves ? curves.ofSide[side] : -1;
  if (!curves || curve < 0) return undefined;
  return Array.from(curves.coefficients.subarray(curves.starts[curve], curves.starts[curve + 1]));
}

/** The mesh with these sides curved. */
export function withBends(mesh: Mesh, bends: ReadonlyMap<number, Bend>): Mesh {
  if (bends.size === 0) return mesh;
  const ofSide = new Int32Array(mesh.cells.length).fill(-1);
  const starts = [0];
  const coefficients: number[] = [];
  for (const [side, bend] of bends) {
    ofSide[side] = starts.length - 1;
    starts.push(coefficients.push(...bend));
  }
  const curves: Curves = { ofSide, starts: Int32Array.from(starts), coefficients: Float64Array.from(coefficients) };
  return { ...mesh, curves };
}
