import { mean } from '../arrays.js';
import { cellDiameter, isAffine, mapPoints } from '../cell-map.js';
import { determinantsOfTetrahedron } from '../curved-tetrahedron.js';
import { formatPoint } from '../error.js';
import { cellTree } from '../locate/cell-tree.js';
import { nearestPoint } from '../locate/nearest-point.js';
import { BOUNDARY, type Mesh } from '../mesh.js';
import { OUTWARD_FACETS, referenceCell } from '../reference-cell.js';
import { difference, leastHeight, vertexAt, verticesOfSide } from '../tetrahedron.js';
import { connectedPieces, entities } from '../topology.js';
import { describeCell, type Fault } from './elements.js';

/** So many faces of the boundary, evenly spread, are probed for other cells. */
const MOST_PROBES = 10_000;
/** The weights of a face's corners at its probe: off its centre, where another face might have an edge. */
const PROBE = [0.41, 0.27, 0.32];

/** The first tetrahedron that has no volume, folds over, overlaps another or is not joined to it. */
export function findSolidFault(mesh: Mesh): Fault | undefined {
  const { cells, vertices } = mesh;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const rounding = Number.EPSILON * Math.hypot(...cornerOf(mesh, 4 * cell));
    if (!(leastHeight(vertices, cells, 4 * cell) > 1e-13 * cellDiameter(mesh, cell) + 4 * rounding)) {
      const suggestion = 'Look for repeated points or surfaces there (Coherence merges them), and mesh again.';
      return { cell, message: `The tetrahedron ${describeCell(mesh, cell)} has no volume`, suggestion };
    }
    if (isAffine(mesh, cell)) continue;
    const determinants = determinantsOfTetrahedron(mesh, cell);
    if (Math.min(...determinants) < -1e-6 * mean(determinants)) {
      const suggestion = 'Use smaller cells on that surface, or set Mesh.HighOrderOptimize = 1.';
      return { cell, message: `The curved tetrahedron ${describeCell(mesh, cell)} folds over itself`, suggestion };
    }
  }
  return foldedPair(mesh) ?? coveredBoundary(mesh);
}

const cornerOf = (mesh: Mesh, corner: number): number[] => vertexAt(mesh, mesh.cells[corner]);

function overlap(mesh: Mesh, first: number, second: number): Fault {
  return {
    cell: Math.max(first, second),
    message: `The tetrahedra ${describeCell(mesh, first)} and ${describeCell(mesh, second)} overlap`,
    suggestion: 'Cut inner volumes out of outer ones, by BooleanFragments, and mesh again.',
  };
}

/** Two cells on the same side of a face that they share. */
function foldedPair(mesh: Mesh): Fault | undefined {
  const { count, ofCell } = entities(mesh, 2);
  const users = new Int32Array(2 * count).fill(-1);
  for (let side = 0; side < ofCell.length; side++) {
    const [a, b, c] = verticesOfSide(mesh, side);
    const slot = 2 * ofCell[side] + (Number(a < b) ^ Number(b < c) ^ Number(c < a));
    if (users[slot] >= 0) return overlap(mesh, users[slot], side >> 2);
    users[slot] = side >> 2;
  }
  return undefined;
}

/**
 * A face of the boundary that lies in or on another cell, which would act as insulation inside the body. A crack within
 * one piece, whose two faces match, is taken as meant.
 */
function coveredBoundary(mesh: Mesh): Fault | undefined {
  const boundary = mesh.sides.get(BOUNDARY) ?? [];
  const pieces = connectedPieces(mesh);
  const corners = referenceCell(mesh.shape).vertices;
  const [point, jacobian, reference] = [3, 9, 3].map((length) => new Float64Array(length));
  for (let k = 0; k < boundary.length; k += Math.ceil(boundary.length / MOST_PROBES)) {
    const cell = boundary[k] >> 2;
    const face = OUTWARD_FACETS.tetrahedron[boundary[k] & 3];
    const probe = Float64Array.from([0, 1, 2], (i) =>
      face.reduce((sum, local, j) => sum + PROBE[j] * corners[local][i], 0),
    );
    mapPoints(mesh, cell, probe, point, jacobian);
    const reach = 1e-9 * cellDiameter(mesh, cell);
    const other = cellTree(mesh)
      .near([...point, ...point], reach)
      .find((near) => near !== cell && nearestPoint(mesh, near, point, reference) <= reach);
    if (other === undefined) continue;
    if (Math.min(...reference, 1 - reference[0] - reference[1] - reference[2]) > 1e-6)
      return overlap(mesh, cell, other);
    const isMatched = (local: number): boolean =>
      [0, 1, 2, 3].some(
        (j) => Math.hypot(...difference(cornerOf(mesh, 4 * cell + local), cornerOf(mesh, 4 * other + j))) <= reach,
      );
    if (pieces[other] === pieces[cell] && face.every(isMatched)) continue;
    return {
      cell,
      message: `Two volumes abut at ${formatPoint([...point])} without sharing their faces`,
      suggestion: 'Let them share the surface between them, by Coherence or BooleanFragments, and mesh again.',
    };
  }
  return undefined;
}
