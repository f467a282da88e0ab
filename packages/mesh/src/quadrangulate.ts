import { bendAlong, bendOfSide, halfOf, withBends, type Bend } from './bend.js';
import { cellDiameter, mapPoints } from './cell-map.js';
import { MeshError } from './error.js';
import { refuseHangingTriangles } from './halved-edges.js';
import type { Mesh } from './mesh.js';
import type { Geometry } from './mesher/geometry.js';
import { triangulate } from './mesher/triangulate.js';
import { entities, next, previous } from './topology.js';

/** The middles of a triangle's facets, then its centre. */
const NEW_VERTICES = Float64Array.of(0.5, 0.5, 0, 0.5, 0.5, 0, 1 / 3, 1 / 3);
const CENTRE = [1 / 3, 1 / 3, 1 / 3];
const middleOf = (side: number): number[] => [0, 1, 2].map((corner) => (corner === side % 3 ? 0 : 0.5));

function renamed(sets: ReadonlyMap<string, Int32Array>, images: (member: number) => number[]): Map<string, Int32Array> {
  return new Map(Array.from(sets, ([name, members]) => [name, Int32Array.from([...members].flatMap(images)).sort()]));
}

/** Cuts each triangle into three quadrilaterals, one per corner. Names and curves carry over. */
export function toQuadrilaterals(mesh: Mesh): Mesh {
  refuseHangingTriangles(mesh, 'toQuadrilaterals');
  if (mesh.shape === 'quadrilateral') return mesh;
  if (mesh.shape !== 'triangle') {
    throw new MeshError(`A mesh of ${mesh.shape} cells cannot be cut into quadrilaterals`, 'Use a plane mesh.');
  }
  const edges = entities(mesh, 1);
  const vertices = new Float64Array(2 * (mesh.vertexCount + edges.count + mesh.cellCount));
  vertices.set(mesh.vertices);
  const cells = new Int32Array(12 * mesh.cellCount);
  const bends = new Map<number, Bend>();
  const [positions, jacobians] = [new Float64Array(8), new Float64Array(16)];
  const middle = (side: number): number => mesh.vertexCount + edges.ofCell[side];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const sides = [0, 1, 2].map((k) => 3 * cell + k);
    const centre = mesh.vertexCount + edges.count + cell;
    mapPoints(mesh, cell, NEW_VERTICES, positions, jacobians);
    [...sides.map(middle), centre].forEach((vertex, k) =>
      vertices.set(positions.subarray(2 * k, 2 * k + 2), 2 * vertex),
    );
    const curved = sides.map((side) => bendOfSide(mesh, side));
    const length = cellDiameter(mesh, cell) / 2;
    for (const corner of sides) {
      // The edge that leaves a corner counter-clockwise lies opposite the corner before it.
      const [leaving, arriving] = [previous(corner), next(corner)];
      cells.set([mesh.cells[corner], middle(leaving), middle(arriving), centre], 4 * corner);
      if (!curved.some(Boolean)) continue;
      const tip = [0, 1, 2].map((k) => Number(k === corner % 3));
      const own = [
        bendAlong(curved, tip, middleOf(arriving), length),
        bendAlong(curved, middleOf(leaving), CENTRE, length),
        halfOf(curved[leaving % 3], 0, length),
        bendAlong(curved, middleOf(arriving), CENTRE, length),
      ];
      own.forEach((bend, facet) => bend && bends.set(4 * corner + facet, bend));
    }
  }
  const straight: Mesh = {
    shape: 'quadrilateral',
    dimension: 2,
    vertexCount: vertices.length / 2,
    cellCount: 3 * mesh.cellCount,
    vertices,
    cells,
    regions: renamed(mesh.regions, (cell) => [3 * cell, 3 * cell + 1, 3 * cell + 2]),
    sides: renamed(mesh.sides, (side) => [4 * next(side) + 2, 4 * previous(side)]),
    points: mesh.points,
  };
  return withBends(straight, bends);
}

/** The facet of a box on which each side of its two triangles lies; -1 is the diagonal. */
const FACET_OF_SIDE = [1, -1, 2, 3, 0, -1];

function boxesOf(grid: Mesh): Mesh {
  const cellCount = grid.cellCount / 2;
  const corner = (k: number): number => grid.cells[6 * (k >> 2) + [0, 1, 5, 2][k & 3]];
  return {
    ...grid,
    shape: 'quadrilateral',
    cellCount,
    cells: Int32Array.from({ length: 4 * cellCount }, (_, k) => corner(k)),
    regions: renamed(grid.regions, (cell) => (cell % 2 === 0 ? [cell / 2] : [])),
    sides: renamed(grid.sides, (side) => [4 * Math.floor(side / 6) + FACET_OF_SIDE[side % 6]]),
  };
}

/** As `triangulate`, but with quadrilaterals: the boxes of `divisions`, or else triangles cut into three. */
export function quadrangulate(geometry: Geometry): Mesh {
  const { size, divisions } = geometry;
  if (divisions) return boxesOf(triangulate(geometry));
  // No edge of a quadrilateral is longer than half the longest of its triangle.
  return toQuadrilaterals(triangulate({ ...geometry, size: size !== undefined && size > 0 ? 2 * size : size }));
}
