/** Hexahedra come only as regular grids, and are not refined. */
export type CellShape = 'interval' | 'triangle' | 'quadrilateral' | 'tetrahedron' | 'hexahedron';

/**
 * A mesh of one cell shape, conforming but for `hanging` and `halvedEdges`. It is immutable plain data, so it survives
 * `structuredClone`.
 *
 * A *side* is a facet seen from one cell: `cell * facetsPerCell + localFacet`.
 */
export interface Mesh {
  readonly shape: CellShape;
  readonly dimension: number;
  readonly vertexCount: number;
  readonly cellCount: number;
  /** `dimension` coordinates per vertex. Every vertex belongs to a cell. */
  readonly vertices: Float64Array;
  /** Vertex numbers per cell in the order of the reference cell, positively oriented. */
  readonly cells: Int32Array;
  /** Named sets of cells, ascending. They may overlap. */
  readonly regions: ReadonlyMap<string, Int32Array>;
  /**
   * Named boundary parts and interior lines, as ascending sides, one per facet. `boundary` holds the whole boundary.
   * On an interior line the side's cell lies to the left of the line's direction.
   */
  readonly sides: ReadonlyMap<string, Int32Array>;
  /** Named sets of vertices. */
  readonly points: ReadonlyMap<string, Int32Array>;
  /** The curved edges of a plane mesh; absent when all are straight. */
  readonly curves?: Curves;
  /** The curved tetrahedra; absent when all are straight. */
  readonly bulges?: Bulges;
  /** @internal Per tetrahedron, in which order `refine` bisects its edges; absent means from the longest. */
  readonly refinementMarks?: Uint16Array;
  /** @internal Per triangle, the local facet that `refine` bisects next; absent means the longest. */
  readonly refinementEdges?: Uint8Array;
  /**
   * Three sides for each edge with a hanging vertex: that of the large quadrilateral, and those of the two small ones,
   * starting at its lower local vertex. The ends of such an edge never hang, and it lies on no named line.
   */
  readonly hanging?: Int32Array;
  readonly quadtree?: Quadtree;
  /**
   * Three vertices for each one that hangs between triangles: the ends of the edge that it halves, and itself. Those
   * ends may hang too. Absent when none hangs.
   */
  readonly halvedEdges?: Int32Array;
}

/** How quadrilaterals came about by refinement. The children of a cell follow the order of its vertices. */
export interface Quadtree {
  /** @internal Depth first through all trees: 1 for a cell that was split, 0 for the next cell of the mesh. */
  readonly splits: Uint8Array;
  /** @internal The curved edges of the unrefined mesh. */
  readonly rootCurves: Curves | undefined;
  /** Whether cells 4i to 4i + 3 are always the children of one cell: a *patch*. */
  readonly patches: boolean;
}

/**
 * A curved edge from vertex a to b, counter-clockwise around its cell, adds `l_a l_b psi(l_b - l_a)` to the cell's
 * affine map, with barycentric coordinates l and a vector polynomial psi. For a circular arc psi is its Taylor series,
 * summed to round-off.
 *
 * On a quadrilateral an edge runs from its lower local vertex to its higher, and its term fades linearly towards the
 * opposite edge.
 */
export interface Curves {
  /** Per side, the number of its polynomial, or -1 where it is straight. */
  readonly ofSide: Int32Array;
  /** Polynomial i fills `coefficients` from `starts[i]` to `starts[i + 1]`. */
  readonly starts: Int32Array;
  /** x and y of each coefficient, by ascending power. */
  readonly coefficients: Float64Array;
  /** @internal By side, the curve of which `remesh` made it a piece, so that it can join the pieces again. */
  readonly origins?: ReadonlyMap<number, CarrierPiece>;
}

/** A circle, by its angle; or a curve from parameter 0 to 1, where `bend` holds psi as in `Curves`. */
export type Carrier =
  | { readonly center: readonly [number, number]; readonly radius: number }
  | {
      readonly from: readonly [number, number];
      readonly to: readonly [number, number];
      readonly bend: readonly number[];
    };

/** The part of a carrier between two parameters. */
export interface CarrierPiece {
  readonly carrier: Carrier;
  readonly from: number;
  readonly to: number;
}

/** A curved tetrahedron is quadratic: each edge from a to b adds `l_a l_b v` to its affine map, for a vector v. */
export interface Bulges {
  /** Per cell, where its vectors start, or -1 if it is straight. */
  readonly ofCell: Int32Array;
  /** x, y and z for the six edges of each curved cell, in the order of the reference cell. */
  readonly vectors: Float64Array;
}

/** The name of the whole boundary in `Mesh.sides`. */
export const BOUNDARY = 'boundary';
