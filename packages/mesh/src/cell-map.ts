import type { Curves, Mesh } from './mesh.js';
import { referenceCell } from './reference-cell.js';

/** Whether the cell's Jacobian is constant. */
export function isAffine(mesh: Mesh, cell: number): boolean {
  const { curves, cells, vertices, dimension } = mesh;
  if (curves) return curves.ofSide[3 * cell] < 0 && curves.ofSide[3 * cell + 1] < 0 && curves.ofSide[3 * cell + 2] < 0;
  const { simplex, vertexCount } = referenceCell(mesh.shape);
  if (simplex) return true;
  const base = cell * vertexCount;
  for (let corner = 3; corner < vertexCount; corner++) {
    const lowBit = corner & -corner;
    for (let i = 0; i < dimension; i++) {
      const origin = vertices[cells[base] * dimension + i];
      const first = vertices[cells[base + lowBit] * dimension + i];
      const second = vertices[cells[base + corner - lowBit] * dimension + i];
      const twist = vertices[cells[base + corner] * dimension + i] - first - (second - origin);
      if (Math.abs(twist) > Number.EPSILON * (Math.abs(origin) + Math.abs(first) + Math.abs(second))) return false;
    }
  }
  return true;
}

/** The greatest distance between two vertices of the cell. */
export function cellDiameter(mesh: Mesh, cell: number): number {
  const { cells, vertices, dimension } = mesh;
  const { vertexCount } = referenceCell(mesh.shape);
  let greatest = 0;
  for (let a = cell * vertexCount, end = a + vertexCount; a < end; a++) {
    for (let b = a + 1; b < end; b++) {
      let squared = 0;
      for (let i = 0; i < dimension; i++) {
        const difference = vertices[cells[a] * dimension + i] - vertices[cells[b] * dimension + i];
        squared += difference * difference;
      }
      greatest = Math.max(greatest, squared);
    }
  }
  return Math.sqrt(greatest);
}

/**
 * Maps every point of `reference` (d numbers each) into the cell. Per point it writes d `positions`, the Jacobian
 * `[i * d + a]` = ∂x_i/∂ξ_a and, if asked, the second derivatives `[(i * d + a) * d + b]`. Allocates nothing.
 */
export function mapPoints(
  mesh: Mesh,
  cell: number,
  reference: Float64Array,
  positions: Float64Array,
  jacobians: Float64Array,
  hessians?: Float64Array,
): void {
  hessians?.fill(0, 0, reference.length * mesh.dimension * mesh.dimension);
  if (mesh.shape === 'triangle') {
    mapTriangle(mesh, cell, reference, positions, jacobians);
    const { curves } = mesh;
    for (let side = 3 * cell; curves && side < 3 * cell + 3; side++) {
      if (curves.ofSide[side] >= 0) blendSide(curves, side, reference, positions, jacobians, hessians);
    }
  } else if (referenceCell(mesh.shape).simplex) mapSimplex(mesh, cell, reference, positions, jacobians);
  else mapTensorCell(mesh, cell, reference, positions, jacobians, hessians);
}

/** `mapSimplex` unrolled, as it is the hot path. */
function mapTriangle(
  { cells, vertices }: Mesh,
  cell: number,
  reference: Float64Array,
  positions: Float64Array,
  jacobians: Float64Array,
): void {
  const x = vertices[2 * cells[3 * cell]];
  const y = vertices[2 * cells[3 * cell] + 1];
  const x1 = vertices[2 * cells[3 * cell + 1]] - x;
  const y1 = vertices[2 * cells[3 * cell + 1] + 1] - y;
  const x2 = vertices[2 * cells[3 * cell + 2]] - x;
  const y2 = vertices[2 * cells[3 * cell + 2] + 1] - y;
  for (let at = 0; at < reference.length; at += 2) {
    const xi = reference[at];
    const eta = reference[at + 1];
    positions[at] = x + (x1 * xi + x2 * eta);
    positions[at + 1] = y + (y1 * xi + y2 * eta);
    jacobians[2 * at] = x1;
    jacobians[2 * at + 1] = x2;
    jacobians[2 * at + 2] = y1;
    jacobians[2 * at + 3] = y2;
  }
}

function mapSimplex(
  { cells, vertices, dimension: d }: Mesh,
  cell: number,
  reference: Float64Array,
  positions: Float64Array,
  jacobians: Float64Array,
): void {
  const base = cell * (d + 1);
  for (let i = 0; i < d; i++) {
    const origin = vertices[cells[base] * d + i];
    for (let at = 0; at < reference.length; at += d) positions[at + i] = origin;
    for (let a = 0; a < d; a++) {
      const slope = vertices[cells[base + a + 1] * d + i] - origin;
      for (let at = 0; at < reference.length; at += d) {
        positions[at + i] += slope * reference[at + a];
        jacobians[(at + i) * d + a] = slope;
      }
    }
  }
}

const monomialCoefficients = new Float64Array(8);
const monomials = new Float64Array(8);

/** The multilinear map, as a sum over monomials: bit a of a monomial's number says that it has the factor ξ_a. */
function mapTensorCell(
  { cells, vertices, dimension: d }: Mesh,
  cell: number,
  reference: Float64Array,
  positions: Float64Array,
  jacobians: Float64Array,
  hessians?: Float64Array,
): void {
  const count = 1 << d;
  const c = monomialCoefficients;
  monomials[0] = 1;
  for (let i = 0; i < d; i++) {
    for (let m = 0; m < count; m++) c[m] = vertices[cells[cell * count + m] * d + i];
    for (let bit = 1; bit < count; bit *= 2) for (let m = 0; m < count; m++) if (m & bit) c[m] -= c[m ^ bit];
    for (let at = 0; at < reference.length; at += d) {
      for (let a = 0; a < d; a++) {
        for (let m = 0; m < 1 << a; m++) monomials[m + (1 << a)] = monomials[m] * reference[at + a];
      }
      positions[at + i] = derivative(0, count);
      for (let a = 0; a < d; a++) {
        jacobians[(at + i) * d + a] = derivative(1 << a, count);
        for (let b = 0; hessians && b < d; b++) {
          if (a !== b) hessians[((at + i) * d + a) * d + b] = derivative((1 << a) | (1 << b), count);
        }
      }
    }
  }
}

function derivative(axes: number, count: number): number {
  let sum = 0;
  for (let m = count - 1; m >= axes; m--) if ((m & axes) === axes) sum += monomialCoefficients[m] * monomials[m ^ axes];
  return sum;
}

const D_XI = [-1, 1, 0];
const D_ETA = [-1, 0, 1];

/** Adds the blending term l_a l_b psi(l_b - l_a) of Szabó and Babuška for one curved side, and its derivatives. */
function blendSide(
  { ofSide, starts, coefficients }: Curves,
  side: number,
  reference: Float64Array,
  positions: Float64Array,
  jacobians: Float64Array,
  hessians?: Float64Array,
): void {
  const start = starts[ofSide[side]];
  const end = starts[ofSide[side] + 1];
  const a = (side + 1) % 3;
  const b = (side + 2) % 3;
  const aXi = D_XI[a];
  const aEta = D_ETA[a];
  const bXi = D_XI[b];
  const bEta = D_ETA[b];
  const tXi = bXi - aXi;
  const tEta = bEta - aEta;
  for (let at = 0; at < reference.length; at += 2) {
    const la = (a === 0 ? 1 : 0) + aXi * reference[at] + aEta * reference[at + 1];
    const lb = (b === 0 ? 1 : 0) + bXi * reference[at] + bEta * reference[at + 1];
    const t = lb - la;
    const q = la * lb;
    const qXi = lb * aXi + la * bXi;
    const qEta = lb * aEta + la * bEta;
    for (let i = 0; i < 2; i++) {
      let psi = 0;
      let first = 0;
      let second = 0;
      for (let k = end - 2 + i; k >= start; k -= 2) {
        second = second * t + 2 * first;
        first = first * t + psi;
        psi = psi * t + coefficients[k];
      }
      const row = at + i;
      positions[row] += q * psi;
      jacobians[2 * row] += psi * qXi + q * first * tXi;
      jacobians[2 * row + 1] += psi * qEta + q * first * tEta;
      if (!hessians) continue;
      const mixed = psi * (aXi * bEta + aEta * bXi) + first * (qXi * tEta + qEta * tXi) + q * second * tXi * tEta;
      hessians[4 * row] += 2 * (psi * aXi * bXi + first * qXi * tXi) + q * second * tXi * tXi;
      hessians[4 * row + 1] += mixed;
      hessians[4 * row + 2] += mixed;
      hessians[4 * row + 3] += 2 * (psi * aEta * bEta + first * qEta * tEta) + q * second * tEta * tEta;
    }
  }
}
