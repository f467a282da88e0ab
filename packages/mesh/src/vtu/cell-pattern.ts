import { gridMesh } from '../grid.js';
import type { CellShape } from '../mesh.js';
import { referenceCell } from '../reference-cell.js';

/** How one cell is written: as VTK cells of one type over a lattice of points. */
export interface CellPattern {
  readonly vtkType: number;
  /** The reference coordinates of the points. */
  readonly reference: Float64Array;
  /** Per VTK cell, its points. */
  readonly pieces: readonly (readonly number[])[];
}

const LAGRANGE_TRIANGLE = 69;
const LINEAR_CELLS: Record<CellShape, { vtkType: number; order: number[] }> = {
  interval: { vtkType: 3, order: [0, 1] },
  triangle: { vtkType: 5, order: [0, 1, 2] },
  quadrilateral: { vtkType: 9, order: [0, 1, 3, 2] },
  tetrahedron: { vtkType: 10, order: [0, 1, 2, 3] },
  hexahedron: { vtkType: 12, order: [0, 1, 3, 2, 4, 5, 7, 6] },
};

/** A triangle becomes one Lagrange cell; other shapes are divided into linear cells. */
export function cellPattern(shape: CellShape, degree: number): CellPattern {
  if (shape === 'triangle') {
    const reference = Float64Array.from(triangleLattice(degree, 0), (step) => step / degree);
    const piece = Array.from({ length: reference.length / 2 }, (_, point) => point);
    return { vtkType: degree > 1 ? LAGRANGE_TRIANGLE : LINEAR_CELLS.triangle.vtkType, reference, pieces: [piece] };
  }
  const { dimension, vertexCount } = referenceCell(shape);
  const { vtkType, order } = LINEAR_CELLS[shape];
  const counts = new Array<number>(dimension).fill(degree);
  const grid = gridMesh(shape, new Array<number>(dimension).fill(0), counts, counts);
  const lattice: number[][] = [];
  const numbers = Array.from({ length: grid.vertexCount }, (_, vertex) => {
    const steps = Array.from(grid.vertices.subarray(vertex * dimension, (vertex + 1) * dimension));
    // This shear takes the grid's tetrahedra with x ≥ y ≥ z onto the reference tetrahedron.
    const point = shape === 'tetrahedron' ? [steps[0] - steps[1], steps[1] - steps[2], steps[2]] : steps;
    return point.some((step) => step < 0) ? -1 : lattice.push(point) - 1;
  });
  const pieces = Array.from({ length: grid.cellCount }, (_, cell) =>
    order.map((corner) => numbers[grid.cells[cell * vertexCount + corner]]),
  ).filter((piece) => !piece.includes(-1));
  return { vtkType, reference: Float64Array.from(lattice.flat(), (step) => step / degree), pieces };
}

/** VTK's order: the corners, the points along each edge, then the inner triangle in the same way. */
function triangleLattice(degree: number, inset: number): number[] {
  if (degree <= 0) return degree === 0 ? [inset, inset] : [];
  const along = Array.from({ length: degree - 1 }, (_, k) => k + 1);
  const ring = [
    ...[0, 0, degree, 0, 0, degree],
    ...along.flatMap((k) => [k, 0]),
    ...along.flatMap((k) => [degree - k, k]),
    ...along.flatMap((k) => [0, degree - k]),
  ];
  return [...ring.map((step) => step + inset), ...triangleLattice(degree - 3, inset + 1)];
}
