export type CellShape = 'interval' | 'triangle' | 'quadrilateral' | 'tetrahedron' | 'hexahedron';

/**
 * A conforming mesh of one cell shape. It is immutable plain data, so it survives `structuredClone`.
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
  /** The curved edges of a triangle mesh; absent when all are straight. */
  readonly curves?: Curves;
  /** Per triangle, the local facet that `refine` bisects next; absent means the longest. */
  readonly refinementEdges?: Uint8Array;
}

/**
 * A curved edge from vertex a to b, counter-clockwise around its cell, adds `l_a l_b psi(l_b - l_a)` to the cell's
 * affine map, with barycentric coordinates l and a vector polynomial psi. For a circular arc psi is its Taylor series,
 * summed to round-off.
 */
export interface Curves {
  /** Per side, the number of its polynomial, or -1 where it is straight. */
  readonly ofSide: Int32Array;
  /** Polynomial i fills `coefficients` from `starts[i]` to `starts[i + 1]`. */
  readonly starts: Int32Array;
  /** x and y of each coefficient, by ascending power. */
  readonly coefficients: Float64Array;
}

/** The name of the whole boundary in `Mesh.sides`. */
export const BOUNDARY = 'boundary';
