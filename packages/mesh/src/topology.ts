import { sequence } from './arrays.js';
import { BOUNDARY, type CellShape, type Mesh } from './mesh.js';
import { referenceCell } from './reference-cell.js';

/** The vertices, edges, faces or cells of a mesh, numbered. */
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

/** The uses of edges or faces by cells, known by their three lowest vertices, which is enough in a conforming mesh. */
interface Uses {
  /** A list for each vertex, of the uses whose lowest it is, from the last to the first. */
  readonly lastUse: Int32Array;
  readonly links: Int32Array;
  readonly seconds: Int32Array;
  /** Edges have none. */
  readonly thirds: Int32Array | undefined;
}

function listUses({ shape, cells, cellCount, vertexCount }: Mesh, dimension: number): Uses {
  const { vertexCount: cornerCount, entities: local } = referenceCell(shape);
  const corners = Int32Array.from(local[dimension].flat());
  const size = local[dimension][0].length;
  const count = local[dimension].length * cellCount;
  const lastUse = new Int32Array(vertexCount).fill(-1);
  const links = new Int32Array(count);
  const seconds = new Int32Array(count);
  const thirds = size > 2 ? new Int32Array(count) : undefined;
  for (let base = 0, use = 0; base < cells.length; base += cornerCount) {
    for (let k = 0; k < corners.length; use++) {
      let first = vertexCount;
      let second = first;
      let third = first;
      for (const end = k + size; k < end; k++) {
        const vertex = cells[base + corners[k]];
        third = Math.min(third, Math.max(second, vertex));
        second = Math.min(second, Math.max(first, vertex));
        first = Math.min(first, vertex);
      }
      links[use] = lastUse[first];
      lastUse[first] = use;
      seconds[use] = second;
      if (thirds) thirds[use] = third;
    }
  }
  return { lastUse, links, seconds, thirds };
}

/** Among the uses with one lowest vertex, chains the distinct ones by their second. Writes each one's last twin over `seconds`. */
function findTwins({ lastUse, links, seconds, thirds }: Uses): Int32Array {
  const chain = new Int32Array(lastUse.length);
  const chainOwner = new Int32Array(lastUse.length).fill(-1);
  for (let vertex = 0; vertex < lastUse.length; vertex++) {
    for (let use = lastUse[vertex], following; use >= 0; use = following) {
      following = links[use];
      const second = seconds[use];
      const head = chainOwner[second] === vertex ? chain[second] : -1;
      let twin = head;
      while (thirds && twin >= 0 && thirds[twin] !== thirds[use]) twin = links[twin];
      seconds[use] = twin < 0 ? use : twin;
      if (twin >= 0) continue;
      links[use] = head;
      chain[second] = use;
      chainOwner[second] = vertex;
    }
  }
  return seconds;
}

/** In the order in which the cells first meet them. */
function numberEntities(mesh: Mesh, dimension: number): Entities {
  const uses = listUses(mesh, dimension);
  const ofCell = findTwins(uses);
  const numbers = uses.links.fill(-1);
  let count = 0;
  for (let use = 0; use < ofCell.length; use++) {
    const twin = ofCell[use];
    if (numbers[twin] < 0) numbers[twin] = count++;
    ofCell[use] = numbers[twin];
  }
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
