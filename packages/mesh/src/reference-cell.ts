import type { CellShape } from './mesh.js';

/** The cell of which all cells of one shape are images, and how its parts are numbered. */
export interface ReferenceCell {
  readonly shape: CellShape;
  readonly dimension: number;
  readonly simplex: boolean;
  readonly vertexCount: number;
  /** A simplex has the origin, then the unit vectors. Tensor cells are [0,1]^d; bit a of the number is coordinate a. */
  readonly vertices: readonly (readonly number[])[];
  /**
   * `entities[k][i]` lists the local vertices of sub-entity i of dimension k, ascending. On a triangle or tetrahedron
   * facet i is opposite vertex i. On a tensor cell facet 2a + s lies at coordinate a = s.
   */
  readonly entities: readonly (readonly (readonly number[])[])[];
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
const bitCount = (mask: number): number => (mask === 0 ? 0 : (mask & 1) + bitCount(mask >> 1));

function simplexCell(shape: CellShape, dimension: number): ReferenceCell {
  const numbers = upTo(dimension + 1);
  const entities = numbers.map((k) => {
    const masks = upTo(2 << dimension).filter((mask) => bitCount(mask) === k + 1);
    return (k === 0 ? masks : masks.reverse()).map((mask) => numbers.filter((vertex) => (mask >> vertex) & 1));
  });
  const vertices = numbers.map((vertex) => upTo(dimension).map((axis) => (vertex === axis + 1 ? 1 : 0)));
  return { shape, dimension, simplex: true, vertexCount: numbers.length, vertices, entities };
}

function tensorCell(shape: CellShape, dimension: number): ReferenceCell {
  const numbers = upTo(1 << dimension);
  const entities = upTo(dimension + 1).map((k) =>
    numbers
      .filter((fixedAxes) => bitCount(fixedAxes) === dimension - k)
      .flatMap((fixedAxes) =>
        numbers
          .filter((origin) => (origin & fixedAxes) === origin)
          .map((origin) => numbers.filter((vertex) => (vertex & fixedAxes) === origin)),
      ),
  );
  const vertices = numbers.map((vertex) => upTo(dimension).map((axis) => (vertex >> axis) & 1));
  return { shape, dimension, simplex: false, vertexCount: numbers.length, vertices, entities };
}

const CELLS: Record<CellShape, ReferenceCell> = {
  interval: simplexCell('interval', 1),
  triangle: simplexCell('triangle', 2),
  tetrahedron: simplexCell('tetrahedron', 3),
  quadrilateral: tensorCell('quadrilateral', 2),
  hexahedron: tensorCell('hexahedron', 3),
};

/** The vertices of each facet, counter-clockwise around a plane cell, or as seen from outside a solid. */
// prettier-ignore
export const OUTWARD_FACETS = {
  interval: [[0], [1]],
  triangle: [[1, 2], [2, 0], [0, 1]],
  quadrilateral: [[2, 0], [1, 3], [0, 1], [3, 2]],
  tetrahedron: [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]],
};

/** The cell on which elements and quadrature rules of this shape are defined. */
export function referenceCell(shape: CellShape): ReferenceCell {
  return CELLS[shape];
}
