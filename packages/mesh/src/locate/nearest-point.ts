import { isAffine, mapPoints } from '../cell-map.js';
import type { Mesh } from '../mesh.js';
import { referenceCell, type ReferenceCell } from '../reference-cell.js';

const MAX_STEPS = 40;

const references = [0, 1, 2, 3].map((dimension) => new Float64Array(dimension));
const position = new Float64Array(3);
const jacobian = new Float64Array(9);
const columns = new Float64Array(12);
const triangular = new Float64Array(12);
const weights = new Float64Array(3);
const candidate = new Float64Array(3);
const best = new Float64Array(3);

/**
 * Finds the reference coordinates of the cell's point nearest to `point`, and returns its distance: 0 inside.
 * Gauss-Newton steps confined to the reference cell, outside which a curved map may fold.
 */
export function nearestPoint(mesh: Mesh, cell: number, point: ArrayLike<number>, result: Float64Array): number {
  const shape = referenceCell(mesh.shape);
  const { dimension } = shape;
  const reference = references[dimension].fill(shape.simplex ? 1 / (dimension + 1) : 0.5);
  const affine = isAffine(mesh, cell);
  // The first step for an affine cell starts at a vertex, whose position has no round-off.
  if (affine) reference.fill(0);
  for (let step = 0; step < MAX_STEPS; step++) {
    mapPoints(mesh, cell, reference, position, jacobian);
    let squared = fitEntity(shape, dimension, 0, reference, point);
    const inside = squared < Infinity;
    if (inside) best.set(candidate);
    for (let k = 0; !inside && k < dimension; k++) {
      for (let entity = 0; entity < shape.entities[k].length; entity++) {
        const distance = fitEntity(shape, k, entity, reference, point);
        if (distance >= squared) continue;
        squared = distance;
        best.set(candidate);
      }
    }
    let change = 0;
    for (let a = 0; a < dimension; a++) {
      change = Math.max(change, Math.abs(best[a] - reference[a]));
      result[a] = reference[a] = best[a];
    }
    if (affine || change < 1e-13) return inside ? 0 : Math.sqrt(squared);
  }
  // Round-off keeps the steps from settling on tiny cells.
  mapPoints(mesh, cell, reference, position, jacobian);
  let squared = 0;
  for (let i = 0; i < dimension; i++) squared += (point[i] - position[i]) ** 2;
  return Math.sqrt(squared);
}

/**
 * Least squares for the linearised map on one sub-entity, by Gram-Schmidt. Leaves the minimiser in `candidate` and
 * returns its squared distance, or infinity if it is off the sub-entity.
 */
function fitEntity(
  { dimension, simplex, vertices, entities }: ReferenceCell,
  k: number,
  entity: number,
  reference: Float64Array,
  point: ArrayLike<number>,
): number {
  const corners = entities[k][entity];
  const origin = vertices[corners[0]];
  for (let j = 0; j <= k; j++) {
    const tip = j < k ? vertices[corners[simplex ? j + 1 : 1 << j]] : reference;
    for (let i = 0; i < dimension; i++) {
      let sum = j < k ? 0 : point[i] - position[i];
      for (let a = 0; a < dimension; a++) sum += jacobian[i * dimension + a] * (tip[a] - origin[a]);
      columns[3 * j + i] = sum;
    }
  }
  for (let j = 0; j < k; j++) {
    const length = columnProduct(j, j, dimension);
    for (let later = j + 1; later <= k; later++) {
      const share = (triangular[4 * j + later] = columnProduct(j, later, dimension) / length);
      for (let i = 0; i < dimension; i++) columns[3 * later + i] -= share * columns[3 * j + i];
    }
  }
  for (let a = 0; a < dimension; a++) candidate[a] = origin[a];
  let total = 0;
  for (let j = k - 1; j >= 0; j--) {
    let weight = triangular[4 * j + k];
    for (let later = j + 1; later < k; later++) weight -= triangular[4 * j + later] * weights[later];
    weights[j] = weight;
    total = simplex ? total + weight : weight;
    if (!(weight >= 0 && total <= 1)) return Infinity;
    const tip = vertices[corners[simplex ? j + 1 : 1 << j]];
    for (let a = 0; a < dimension; a++) candidate[a] += weight * (tip[a] - origin[a]);
  }
  return columnProduct(k, k, dimension);
}

function columnProduct(first: number, second: number, dimension: number): number {
  let sum = 0;
  for (let i = 0; i < dimension; i++) sum += columns[3 * first + i] * columns[3 * second + i];
  return sum;
}
