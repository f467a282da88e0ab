import { mean } from '../arrays.js';
import { cellDiameter, isAffine, mapPoints } from '../cell-map.js';
import { determinantsOfCell } from '../curved-triangle.js';
import { formatPoint } from '../error.js';
import { cellTree } from '../locate/cell-tree.js';
import { nearestPoint } from '../locate/nearest-point.js';
import { BOUNDARY, type Mesh } from '../mesh.js';
import { connectedPieces, entities, next, previous } from '../topology.js';
import { describeCell, type Fault } from './elements.js';

const CENTRE = Float64Array.of(1 / 3, 1 / 3);
/** A point on each side, off its middle, where another piece might merely touch with a corner. */
const ON_SIDES = [Float64Array.of(0.57, 0.43), Float64Array.of(0, 0.57), Float64Array.of(0.43, 0)];

/** The first cell of a triangle mesh that has no area, folds over, overlaps another or is not joined to it. */
export function findPlaneFault(mesh: Mesh): Fault | undefined {
  const { cells, vertices } = mesh;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const diameter = cellDiameter(mesh, cell);
    const rounding =
      Number.EPSILON * (Math.abs(vertices[2 * cells[3 * cell]]) + Math.abs(vertices[2 * cells[3 * cell] + 1]));
    if (leftOf(mesh, 3 * cell, cells[3 * cell]) <= (1e-13 * diameter + 4 * rounding) * diameter) {
      const suggestion = 'Look for repeated points or curves there (Coherence merges them), and mesh again.';
      return { cell, message: `The triangle ${describeCell(mesh, cell)} has no area`, suggestion };
    }
    if (isAffine(mesh, cell)) continue;
    const determinants = determinantsOfCell(mesh, cell);
    // The determinant may vanish at the tip of a cusp.
    if (Math.min(...determinants) < -1e-6 * mean(determinants)) {
      const suggestion = 'Use smaller cells along that curve, or set Mesh.HighOrderOptimize = 2.';
      return { cell, message: `The curved triangle ${describeCell(mesh, cell)} folds over itself`, suggestion };
    }
  }
  const pair = foldedPair(mesh) ?? overlappingPair(mesh);
  if (!pair) return unjoinedSeam(mesh);
  return {
    cell: Math.max(...pair),
    message: `The triangles ${describeCell(mesh, pair[0])} and ${describeCell(mesh, pair[1])} overlap`,
    suggestion: 'Cut inner surfaces out of outer ones, by a second curve loop or BooleanFragments, and mesh again.',
  };
}

/** Twice the signed area between a side and a vertex. */
function leftOf({ cells, vertices }: Mesh, side: number, vertex: number): number {
  const [a, b, c] = [2 * cells[next(side)], 2 * cells[previous(side)], 2 * vertex];
  return (
    (vertices[b] - vertices[a]) * (vertices[c + 1] - vertices[a + 1]) -
    (vertices[b + 1] - vertices[a + 1]) * (vertices[c] - vertices[a])
  );
}

/** Two cells on the same side of an edge that they share. */
function foldedPair(mesh: Mesh): [number, number] | undefined {
  const { count, ofCell } = entities(mesh, 1);
  const users = new Int32Array(2 * count).fill(-1);
  for (let side = 0; side < ofCell.length; side++) {
    const slot = 2 * ofCell[side] + (mesh.cells[next(side)] < mesh.cells[previous(side)] ? 0 : 1);
    if (users[slot] >= 0) return [users[slot], Math.floor(side / 3)];
    users[slot] = Math.floor(side / 3);
  }
  return undefined;
}

/** Without folds, any overlap is bordered by the boundary, so only the cells there need a look. */
function overlappingPair(mesh: Mesh): [number, number] | undefined {
  const tree = cellTree(mesh);
  const corners = (cell: number): number[] => Array.from(mesh.cells.subarray(3 * cell, 3 * cell + 3));
  const parts = (cell: number, other: number, margin: number): boolean =>
    [0, 1, 2].some((k) => corners(other).every((vertex) => leftOf(mesh, 3 * cell + k, vertex) <= margin));
  const [centre, jacobian, reference] = [2, 4, 2].map((length) => new Float64Array(length));
  const overlap = (cell: number, other: number): boolean => {
    if (isAffine(mesh, cell) && isAffine(mesh, other)) {
      const margin = 1e-6 * cellDiameter(mesh, cell) * cellDiameter(mesh, other);
      return !parts(cell, other, margin) && !parts(other, cell, margin);
    }
    mapPoints(mesh, cell, CENTRE, centre, jacobian);
    return nearestPoint(mesh, other, centre, reference) === 0;
  };
  for (const side of mesh.sides.get(BOUNDARY) ?? []) {
    const cell = Math.floor(side / 3);
    const [xs, ys] = [0, 1].map((axis) => corners(cell).map((vertex) => mesh.vertices[2 * vertex + axis]));
    const box = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
    const other = tree.near(box, 0).find((near) => near !== cell && overlap(cell, near));
    if (other !== undefined) return [cell, other];
  }
  return undefined;
}

/**
 * Separate pieces that abut along an edge were surely meant to be one body, and would act as if insulated. A crack
 * within one piece is taken as meant.
 */
function unjoinedSeam(mesh: Mesh): Fault | undefined {
  const pieces = connectedPieces(mesh);
  if (pieces.every((piece) => piece === 0)) return undefined;
  const [point, jacobian, reference] = [2, 4, 2].map((length) => new Float64Array(length));
  for (const side of mesh.sides.get(BOUNDARY) ?? []) {
    const cell = Math.floor(side / 3);
    const reach = 1e-9 * cellDiameter(mesh, cell);
    mapPoints(mesh, cell, ON_SIDES[side % 3], point, jacobian);
    const abuts = (other: number): boolean =>
      pieces[other] !== pieces[cell] && nearestPoint(mesh, other, point, reference) <= reach;
    if (
      !cellTree(mesh)
        .near([...point, ...point], reach)
        .some(abuts)
    )
      continue;
    return {
      cell,
      message: `Two surfaces abut at ${formatPoint([...point])} without sharing their nodes`,
      suggestion: 'Let them share the curve between them, by Coherence or BooleanFragments, and mesh again.',
    };
  }
  return undefined;
}
