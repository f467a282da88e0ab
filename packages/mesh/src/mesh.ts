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
}
