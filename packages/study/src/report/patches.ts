import { cellDiameter, referenceCell, type Mesh } from '@x/mesh';
import { latticeOf, type Lattice } from './lattice.js';

/** The pieces of cells that a picture shows. Large cells have finer lattices, which follow curved edges and high degrees. */
export interface Patches {
  readonly cells: ArrayLike<number>;
  readonly lattices: readonly Lattice[];
}

type Corners = readonly (readonly number[])[];

/** A picture is about this many small triangles wide, unless that makes more points than the second number. */
const [PIECES_ACROSS, MOST_POINTS] = [120, 1e6];
const MOST_PARTS = 32;
/** Shares of the solid's extent. They are uneven, or the faces of a regular mesh would lie in the cut. */
const CUT = { least: 0.2113, usual: 0.4871, most: 0.7887 };
/** A cube as six tetrahedra around its diagonal. */
const CUBE = [
  [0, 1, 3, 7],
  [0, 1, 5, 7],
  [0, 2, 3, 7],
  [0, 2, 6, 7],
  [0, 4, 5, 7],
  [0, 4, 6, 7],
];

function rangesOf({ dimension, vertices }: Mesh): [low: number, high: number][] {
  return Array.from({ length: dimension }, (_, axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let k = axis; k < vertices.length; k += dimension) {
      if (vertices[k] < low) low = vertices[k];
      if (vertices[k] > high) high = vertices[k];
    }
    return [low, high];
  });
}

/** By cell, when `count` pieces are drawn. */
function partsRule(mesh: Mesh, count: number): (cell: number) => number {
  const step = Math.max(...rangesOf(mesh).map(([low, high]) => high - low)) / PIECES_ACROSS;
  const most = Math.min(MOST_PARTS, Math.floor(Math.sqrt((4 * MOST_POINTS) / count)) - 1);
  return (cell) => (most <= 1 ? 1 : Math.max(1, Math.min(most, Math.round(cellDiameter(mesh, cell) / step))));
}

/** A plane mesh, or the boundary of a solid. */
export function outside(mesh: Mesh): Patches {
  const { vertices, entities } = referenceCell(mesh.shape);
  const faces = entities[2].map((face) => face.map((vertex) => vertices[vertex]));
  const sides =
    mesh.dimension === 2
      ? new Int32Array(mesh.cellCount).map((_, cell) => cell)
      : (mesh.sides.get('boundary') ?? new Int32Array());
  const cells = sides.map((side) => Math.floor(side / faces.length));
  const partsOf = partsRule(mesh, sides.length);
  // Cells share lattices, so that an element is tabulated once on each.
  const known = faces.map((): Lattice[] => []);
  const lattices = Array.from(sides, (side, k) => {
    const parts = partsOf(cells[k]);
    return (known[side % faces.length][parts] ??= latticeOf(faces[side % faces.length], parts));
  });
  return { cells, lattices };
}

/** Where a tetrahedron meets the plane on which `heights`, given at the cell's vertices, are zero. */
function crossSection(tetrahedron: readonly number[], vertices: Corners, heights: Float64Array): Corners {
  const above = tetrahedron.filter((vertex) => heights[vertex] > 0);
  const below = tetrahedron.filter((vertex) => heights[vertex] <= 0);
  return above.flatMap((a) =>
    below.map((b) =>
      vertices[a].map((start, axis) => start + ((vertices[b][axis] - start) * heights[a]) / (heights[a] - heights[b])),
    ),
  );
}

function cutLevels(mesh: Mesh, through: number | undefined): number[] {
  const { vertexCount } = referenceCell(mesh.shape);
  return rangesOf(mesh).map(([low, high], axis) => {
    const at = (share: number): number => low + share * (high - low);
    if (through === undefined) return at(CUT.usual);
    const corners = mesh.cells.subarray(vertexCount * through, vertexCount * (through + 1));
    const centre = corners.reduce((sum, vertex) => sum + mesh.vertices[3 * vertex + axis], 0) / vertexCount;
    return Math.min(Math.max(centre - 1e-4 * (high - low), at(CUT.least)), at(CUT.most));
  });
}

/** Three cuts through a solid, one across each axis. They meet at the cell `through`, unless that lies far out. */
export function cuts(mesh: Mesh, through?: number): Patches {
  const { vertices, vertexCount, simplex } = referenceCell(mesh.shape);
  const heights = new Float64Array(vertexCount);
  const pieces: { cell: number; corners: Corners }[] = [];
  for (const [axis, level] of cutLevels(mesh, through).entries())
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      let above = 0;
      for (let k = 0; k < vertexCount; k++) {
        heights[k] = mesh.vertices[3 * mesh.cells[vertexCount * cell + k] + axis] - level;
        if (heights[k] > 0) above++;
      }
      if (above === 0 || above === vertexCount) continue;
      for (const tetrahedron of simplex ? [[0, 1, 2, 3]] : CUBE) {
        const corners = crossSection(tetrahedron, vertices, heights);
        if (corners.length > 0) pieces.push({ cell, corners });
      }
    }
  // No two of these lattices are alike, so each point costs far more.
  const partsOf = partsRule(mesh, 50 * pieces.length);
  return {
    cells: pieces.map(({ cell }) => cell),
    lattices: pieces.map(({ cell, corners }) => latticeOf(corners, partsOf(cell))),
  };
}
