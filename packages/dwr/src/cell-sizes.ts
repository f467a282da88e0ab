import { largestMagnitude } from '@x/fem/internal';
import { cellDiameter, type Mesh } from '@x/mesh';

/** Below this share of its own coordinates, rounding would distort a cell. */
const FINEST_FOR_COORDINATES = 1e-12;
/** Near the origin coordinates are no limit; this share of the largest cell keeps volumes far from underflow. */
const FINEST_FOR_MESH = 1e-30;

/** How fine a mesh is at each vertex, in halvings. */
export interface VertexSizes {
  /** The mean of log2(diameter) over the cells that touch the vertex. */
  readonly levels: Float64Array;
  /** How many more times those cells can be halved. */
  readonly room: Float64Array;
  /** How many cells touch the vertex. */
  readonly valence: Uint16Array;
}

export function vertexSizes(mesh: Mesh): VertexSizes {
  const { cells, cellCount, vertices, vertexCount, dimension } = mesh;
  const perCell = cells.length / cellCount;
  const sums = new Float64Array(vertexCount);
  const valence = new Uint16Array(vertexCount);
  let largest = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const diameter = cellDiameter(mesh, cell);
    const level = Math.log2(diameter);
    largest = Math.max(largest, diameter);
    for (let k = cell * perCell; k < (cell + 1) * perCell; k++) {
      sums[cells[k]] += level;
      valence[cells[k]]++;
    }
  }
  const levels = sums.map((sum, vertex) => sum / valence[vertex]);
  const room = levels.map((level, vertex) => {
    let finest = FINEST_FOR_MESH * largest;
    for (let i = 0; i < dimension; i++)
      finest = Math.max(finest, FINEST_FOR_COORDINATES * Math.abs(vertices[vertex * dimension + i]));
    return Math.max(0, Math.floor(level - Math.log2(finest)));
  });
  return { levels, room, valence };
}

/** Shares each vertex's number equally among the cells that touch it. */
export function spreadOverCells(
  { cells, cellCount }: Mesh,
  { valence }: VertexSizes,
  perVertex: Float64Array,
): Float64Array {
  const corners = cells.length / cellCount;
  const perCell = new Float64Array(cellCount);
  for (let k = 0; k < cells.length; k++) perCell[Math.floor(k / corners)] += perVertex[cells[k]] / valence[cells[k]];
  return perCell;
}

const diametersOf = (mesh: Mesh): Float64Array =>
  Float64Array.from({ length: mesh.cellCount }, (_, cell) => cellDiameter(mesh, cell)).sort();

/** Whether the smallest cell is so much smaller than the largest that half of all digits are lost between them. */
export function hasMinuteCells(mesh: Mesh): boolean {
  const diameters = diametersOf(mesh);
  return diameters[0] < Math.sqrt(Number.EPSILON) * diameters[mesh.cellCount - 1];
}

/** The relative error from rounding: that of arithmetic, and that of coordinates which are large beside the cells. */
export function roundingOn(mesh: Mesh): number {
  const diameters = diametersOf(mesh);
  return Number.EPSILON * (100 + largestMagnitude(mesh.vertices) / diameters[mesh.cellCount >> 1]);
}
