import { sequence } from './arrays.js';
import { BOUNDARY, type CellShape, type Mesh } from './mesh.js';
import { referenceCell } from './reference-cell.js';

export interface Entities {
  readonly count: number;
  /** Per cell, the global number of each of its sub-entities, in the order of the reference cell. */
  readonly ofCell: Int32Array;
}

// Keyed by the cell array, so meshes that differ only in their names share the work.
const entityCache = new WeakMap<Int32Array, Entities[]>();
const oppositeCache = new WeakMap<Int32Array, Int32Array>();

/** Numbers the vertices (0), edges (1), faces (2) or cells of a mesh. Linear time; cached. */
export function entities(mesh: Mesh, dimension: number): Entities {
  if (!Number.isInteger(dimension) || dimension < 0 || dimension > mesh.dimension) {
    throw new RangeError(`A ${mesh.shape} mesh has no entities of dimension ${dimension}`);
  }
  if (dimension === 0) return { count: mesh.vertexCount, ofCell: mesh.cells };
  const known = entityCache.get(mesh.cells) ?? [];
  entityCache.set(mesh.cells, known);
  return (known[dimension] ??=
    dimension === mesh.dimension
      ? { count: mesh.cellCount, ofCell: sequence(mesh.cellCount) }
      : numberEntities(mesh, dimension));
}

/** The three lowest vertices of each use of an edge or face by a cell. They identify it in a conforming mesh. */
function lowestVertices(mesh: Mesh, dimension: number): Int32Array {
  const { vertexCount, entities: local } = referenceCell(mesh.shape);
  const { cells } = mesh;
  const keys = new Int32Array(3 * local[dimension].length * mesh.cellCount);
  for (let base = 0, at = 0; base < cells.length; base += vertexCount) {
    for (const corners of local[dimension]) {
      let first = mesh.vertexCount;
      let second = first;
      let third = first;
      for (let k = 0; k < corners.length; k++) {
        const vertex = cells[base + corners[k]];
        third = Math.min(third, Math.max(second, vertex));
        second = Math.min(second, Math.max(first, vertex));
        first = Math.min(first, vertex);
      }
      keys[at++] = first;
      keys[at++] = second;
      keys[at++] = third;
    }
  }
  return keys;
}

function numberEntities(mesh: Mesh, dimension: number): Entities {
  const keys = lowestVertices(mesh, dimension);
  const useCount = keys.length / 3;
  const firstUse = new Int32Array(mesh.vertexCount).fill(-1);
  const nextUse = new Int32Array(useCount);
  for (let use = useCount - 1; use >= 0; use--) {
    nextUse[use] = firstUse[keys[3 * use]];
    firstUse[keys[3 * use]] = use;
  }

  // Among the uses with one lowest vertex, chain the distinct ones by their second, and find each one's earliest twin.
  const ofCell = new Int32Array(useCount);
  const chain = new Int32Array(mesh.vertexCount);
  const chainOwner = new Int32Array(mesh.vertexCount).fill(-1);
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    for (let use = firstUse[vertex], following; use >= 0; use = following) {
      following = nextUse[use];
      const second = keys[3 * use + 1];
      const head = chainOwner[second] === vertex ? chain[second] : -1;
      let twin = head;
      while (twin >= 0 && keys[3 * twin + 2] !== keys[3 * use + 2]) twin = nextUse[twin];
      ofCell[use] = twin < 0 ? use : twin;
      if (twin >= 0) continue;
      nextUse[use] = head;
      chain[second] = use;
      chainOwner[second] = vertex;
    }
  }

  let count = 0;
  for (let use = 0; use < useCount; use++) ofCell[use] = ofCell[use] === use ? count++ : ofCell[ofCell[use]];
  return { count, ofCell };
}

/** Per side, the same facet seen from the neighbouring cell, or -1 on the boundary and at a hanging vertex. Cached. */
export function oppositeSides(mesh: Mesh): Int32Array {
  const known = oppositeCache.get(mesh.cells);
  if (known) return known;
  const { count, ofCell } = entities(mesh, mesh.dimension - 1);
  const seen = new Int32Array(count).fill(-1);
  const opposite = new Int32Array(ofCell.length).fill(-1);
  for (let side = 0; side < ofCell.length; side++) {
    const other = seen[ofCell[side]];
    seen[ofCell[side]] = side;
    if (other < 0) continue;
    opposite[side] = other;
    opposite[other] = side;
  }
  oppositeCache.set(mesh.cells, opposite);
  return opposite;
}

/** Per cell of a conforming mesh, the first cell that it is joined to by way of facets. */
export function connectedPieces(mesh: Mesh): Int32Array {
  const opposite = oppositeSides(mesh);
  const size = opposite.length / mesh.cellCount;
  const pieces = new Int32Array(mesh.cellCount).fill(-1);
  for (let first = 0; first < mesh.cellCount; first++) {
    const pending = [first];
    for (let cell = pending.pop(); cell !== undefined; cell = pending.pop()) {
      if (cell < 0 || pieces[cell] >= 0) continue;
      pieces[cell] = first;
      for (let side = size * cell; side < size * (cell + 1); side++) pending.push(Math.floor(opposite[side] / size));
    }
  }
  return pieces;
}

/** A mesh of straight cells whose only name is `boundary`. */
export function plainMesh(shape: CellShape, vertices: Float64Array, cells: Int32Array): Mesh {
  const { dimension, vertexCount } = referenceCell(shape);
  const sides = new Map<string, Int32Array>();
  const mesh: Mesh = {
    shape,
    dimension,
    vertexCount: vertices.length / dimension,
    cellCount: cells.length / vertexCount,
    vertices,
    cells,
    regions: new Map(),
    sides,
    points: new Map(),
  };
  const opposite = oppositeSides(mesh);
  const boundary: number[] = [];
  for (let side = 0; side < opposite.length; side++) if (opposite[side] < 0) boundary.push(side);
  sides.set(BOUNDARY, Int32Array.from(boundary));
  return mesh;
}

/** The next corner or side of the same triangle, counter-clockwise. Side s runs from corner next(s) to previous(s). */
export const next = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);
export const previous = (side: number): number => (side % 3 === 0 ? side + 2 : side - 1);
