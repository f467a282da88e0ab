import { MeshError, formatPoint } from './error.js';
import type { CellShape, Mesh } from './mesh.js';
import { referenceCell } from './reference-cell.js';
import { plainMesh } from './topology.js';

/** The most cells that a generated mesh may have. */
export const MAX_CELLS = 5e6;

/** The cells of one box, by its corners. Simplices follow Kuhn's subdivision, which matches between neighbours. */
const CELLS_OF_BOX: Record<CellShape, readonly number[]> = {
  interval: [0, 1],
  triangle: [0, 1, 3, 0, 3, 2],
  quadrilateral: [0, 1, 2, 3],
  tetrahedron: [0, 1, 3, 7, 0, 5, 1, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 4, 5, 7, 0, 6, 4, 7],
  hexahedron: [0, 1, 2, 3, 4, 5, 6, 7],
};

export const cellLimitOf = ({ mostCells = MAX_CELLS }: { mostCells?: number }): number =>
  Math.min(mostCells, MAX_CELLS);

export function checkDivisions(shape: CellShape, counts: readonly number[], mostCells = MAX_CELLS): void {
  const { dimension, vertexCount } = referenceCell(shape);
  const place = { path: ['divisions'] };
  if (counts.length !== dimension || !counts.every((count) => Number.isInteger(count) && count >= 1)) {
    const message = `The divisions [${counts.join(', ')}] are not ${dimension} whole numbers of at least 1`;
    throw new MeshError(message, 'Give the number of cells along each axis.', place);
  }
  const cellCount = counts.reduce((product, count) => product * count, CELLS_OF_BOX[shape].length / vertexCount);
  if (cellCount > mostCells) {
    const message = `The divisions [${counts.join(', ')}] would give ${cellCount} cells; the limit is ${mostCells}`;
    throw new MeshError(message, 'Use fewer divisions: refinement adds cells where they are needed.', place);
  }
}

/** A regular grid between two opposite corners. Vertices and boxes are numbered with x running fastest. */
export function gridMesh(
  shape: CellShape,
  low: readonly number[],
  high: readonly number[],
  divisions: readonly number[],
): Mesh {
  const { dimension } = referenceCell(shape);
  const spans = (start: number, axis: number): boolean => Number.isFinite(high[axis] - start) && high[axis] !== start;
  if (low.length !== dimension || high.length !== dimension || !low.every(spans)) {
    throw new MeshError(
      `The corners ${formatPoint(low)} and ${formatPoint(high)} do not span a box of dimension ${dimension}`,
      'Give two opposite corners that differ in every coordinate.',
      { path: ['shape'] },
    );
  }
  checkDivisions(shape, divisions);
  const ticks = divisions.map((count, axis) => {
    const [from, to] = [Math.min(low[axis], high[axis]), Math.max(low[axis], high[axis])];
    return Array.from({ length: count + 1 }, (_, step) => (step === count ? to : from + ((to - from) * step) / count));
  });
  return tensorGrid(shape, ticks);
}

/**
 * The grid with these ascending coordinates along each axis. If `mirrored`, the tetrahedra of the upper half of each
 * axis mirror those of the lower, so that all diagonals lead towards the middle.
 */
export function tensorGrid(shape: CellShape, ticks: readonly (readonly number[])[], { mirrored = false } = {}): Mesh {
  const dimension = ticks.length;
  const strides = [1];
  ticks.forEach(({ length }, axis) => strides.push(strides[axis] * length));
  const vertexCount = strides[dimension];

  const vertices = new Float64Array(vertexCount * dimension);
  const startsBox = new Uint8Array(vertexCount).fill(1);
  const flips = new Uint8Array(vertexCount);
  ticks.forEach((along, axis) => {
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      const step = Math.floor(vertex / strides[axis]) % along.length;
      vertices[vertex * dimension + axis] = along[step];
      if (step === along.length - 1) startsBox[vertex] = 0;
      if (mirrored && shape === 'tetrahedron' && 2 * step >= along.length - 1) flips[vertex] |= 1 << axis;
    }
  });

  const offsets = Array.from({ length: 1 << dimension }, (_, flip) => {
    // An odd number of reflections turns a cell inside out; swapping its vertices 0 and 1 mends that.
    const odd = (flip ^ (flip >> 1) ^ (flip >> 2)) & 1;
    return CELLS_OF_BOX[shape]
      .map((_, k, corners) => corners[k & 2 ? k : k ^ odd] ^ flip)
      .map((corner) => strides.reduce((offset, stride, axis) => offset + stride * ((corner >> axis) & 1), 0));
  });
  const cells = new Int32Array(ticks.reduce((product, { length }) => product * (length - 1), offsets[0].length));
  for (let vertex = 0, at = 0; vertex < vertexCount; vertex++) {
    if (startsBox[vertex]) for (const offset of offsets[flips[vertex]]) cells[at++] = vertex + offset;
  }
  return plainMesh(shape, vertices, cells);
}
