import type { ReferenceCell } from '@x/mesh';
import { TABLE_PADDING } from '../elements/lagrange.js';
import { memo } from '../memo.js';
import { combinations, range, total } from '../vectors.js';

/** The number of modes up to a degree. Those of a lower degree come first. */
export function modeCount({ dimension, simplex }: ReferenceCell, degree: number): number {
  let count = 1;
  for (let axis = 1; axis <= dimension; axis++)
    count = simplex ? (count * (degree + axis)) / axis : count * (degree + 1);
  return count;
}

const orders = new Map<string, number[][]>();

function ordersOf({ shape, dimension, simplex }: ReferenceCell, degree: number): number[][] {
  const degreeOf = (order: number[]): number => (simplex ? total(order) : Math.max(...order));
  return memo(orders, `${shape} ${degree}`, () =>
    combinations(range(dimension).map(() => range(degree + 1)))
      .filter((order) => degreeOf(order) <= degree)
      .sort((a, b) => degreeOf(a) - degreeOf(b)),
  );
}

/** sⁿ Pₙ(a / s) for Jacobi's weight (1 − x)^alpha, normalised, with its derivatives by a and by s: three numbers per n. */
function scaledJacobi(alpha: number, degree: number, a: number, s: number, out: Float64Array, start: number): void {
  let [value, byA, byS, before, beforeByA, beforeByS] = [1, 0, 0, 0, 0, 0];
  for (let n = 0; n <= degree; n++) {
    const m = 2 * n + alpha;
    const norm = Math.sqrt(m + 1);
    out[start + 3 * n] = norm * value;
    out[start + 3 * n + 1] = norm * byA;
    out[start + 3 * n + 2] = norm * byS;
    const divisor = 2 * (n + 1) * (n + alpha + 1);
    const onA = ((m + 1) * (m + 2)) / divisor;
    const onS = m === 0 ? 0 : ((m + 1) * alpha * alpha) / (divisor * m);
    const back = m === 0 ? 0 : (2 * n * (n + alpha) * (m + 2)) / (divisor * m);
    const factor = onA * a + onS * s;
    const next = factor * value - back * s * s * before;
    const nextByA = onA * value + factor * byA - back * s * s * beforeByA;
    const nextByS = onS * value + factor * byS - back * s * (2 * before + s * beforeByS);
    before = value;
    beforeByA = byA;
    beforeByS = byS;
    value = next;
    byA = nextByA;
    byS = nextByS;
  }
}

/**
 * The orthonormal polynomials of the reference cell, Dubiner's on a simplex: their values, and then their derivative along
 * each axis. A table has `modeCount` numbers per point. Without `simplex` they span the same, but are orthonormal on the unit cube.
 */
export function tabulateModes(
  cell: ReferenceCell,
  degree: number,
  points: Float64Array,
  simplex = cell.simplex,
): Float64Array[] {
  const { dimension } = cell;
  const list = ordersOf(cell, degree);
  const count = points.length / dimension;
  const tables = range(dimension + 1).map(() => new Float64Array(count * list.length + TABLE_PADDING));
  const row = 3 * (degree + 1);
  const factors = new Float64Array(dimension * (degree + 1) * row);
  const places = new Int32Array(dimension);
  for (let q = 0; q < count; q++) {
    for (let k = dimension - 1, s = 1; k >= 0; k--) {
      const x = points[q * dimension + k];
      for (let below = 0; below <= (simplex && k > 0 ? degree : 0); below++)
        scaledJacobi(
          simplex ? 2 * below + k : 0,
          degree - below,
          2 * x - s,
          s,
          factors,
          (k * (degree + 1) + below) * row,
        );
      if (simplex) s -= x;
    }
    for (let mode = 0; mode < list.length; mode++) {
      const entry = q * list.length + mode;
      let value = 1;
      for (let k = 0, below = 0; k < dimension; k++) {
        places[k] = (k * (degree + 1) + below) * row + 3 * list[mode][k];
        value *= factors[places[k]];
        if (simplex) below += list[mode][k];
      }
      tables[0][entry] = value;
      for (let k = 0; k < dimension; k++) {
        let others = 1;
        for (let j = 0; j < dimension; j++) if (j !== k) others *= factors[places[j]];
        const byA = others * factors[places[k] + 1];
        tables[1 + k][entry] += 2 * byA;
        if (simplex)
          for (let j = k + 1; j < dimension; j++) tables[1 + j][entry] += byA - others * factors[places[k] + 2];
      }
    }
  }
  return tables;
}

const kept = new WeakMap<Float64Array, Map<string, Float64Array[]>>();

/** The same, kept for as long as `points` lives. */
export function modeTables(cell: ReferenceCell, degree: number, points: Float64Array): Float64Array[] {
  const own = memo(kept, points, () => new Map<string, Float64Array[]>());
  return memo(own, cell.shape + degree, () => tabulateModes(cell, degree, points));
}
