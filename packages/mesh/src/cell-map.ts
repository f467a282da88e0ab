import { blendQuadrilateralSide, blendTriangleSide } from './blending.js';
import { addBulges } from './bulges.js';
import type { Mesh } from './mesh.js';
import { referenceCell } from './reference-cell.js';

/** Whether the cell's Jacobian is constant. */
export function isAffine(mesh: Mesh, cell: number): boolean {
  const { curves, cells, vertices, dimension } = mesh;
  const { simplex, vertexCount } = referenceCell(mesh.shape);
  const base = cell * vertexCount;
  for (let side = base; curves && side < base + vertexCount; side++) if (curves.ofSide[side] >= 0) return false;
  if (simplex) return !mesh.bulges || mesh.bulges.ofCell[cell] < 0;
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
  const { curves, bulges, shape } = mesh;
  if (shape === 'triangle') {
    mapTriangle(mesh, cell, reference, positions, jacobians);
    for (let side = 3 * cell; curves && side < 3 * cell + 3; side++) {
      if (curves.ofSide[side] >= 0) blendTriangleSide(curves, side, reference, positions, jacobians, hessians);
    }
  } else if (shape === 'quadrilateral') {
    mapQuadrilateral(mesh, cell, reference, positions, jacobians, hessians);
    for (let side = 4 * cell; curves && side < 4 * cell + 4; side++) {
      if (curves.ofSide[side] >= 0) blendQuadrilateralSide(curves, side, reference, positions, jacobians, hessians);
    }
  } else if (shape === 'hexahedron') mapTensorCell(mesh, cell, reference, positions, jacobians, hessians);
  else {
    mapSimplex(mesh, cell, reference, positions, jacobians);
    if (bulges && bulges.ofCell[cell] >= 0) addBulges(bulges, cell, reference, positions, jacobians, hessians);
  }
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

/** `mapTensorCell` unrolled. */
function mapQuadrilateral(
  { cells, vertices }: Mesh,
  cell: number,
  reference: Float64Array,
  positions: Float64Array,
  jacobians: Float64Array,
  hessians?: Float64Array,
): void {
  for (let i = 0; i < 2; i++) {
    const origin = vertices[2 * cells[4 * cell] + i];
    const across = vertices[2 * cells[4 * cell + 2] + i];
    const slopeXi = vertices[2 * cells[4 * cell + 1] + i] - origin;
    const slopeEta = across - origin;
    const twist = vertices[2 * cells[4 * cell + 3] + i] - across - slopeXi;
    for (let at = 0; at < reference.length; at += 2) {
      const row = at + i;
      jacobians[2 * row] = slopeXi + twist * reference[at + 1];
      jacobians[2 * row + 1] = slopeEta + twist * reference[at];
      positions[row] = origin + (jacobians[2 * row] * reference[at] + slopeEta * reference[at + 1]);
      if (hessians) hessians[4 * row + 1] = hessians[4 * row + 2] = twist;
    }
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
