/** Bad input to the mesher, the Gmsh reader or refinement: the cause, where it is, and the likely mend. */
export class MeshError extends Error {
  override readonly name = 'MeshError';
  /** The keys that lead to the fault in a `Geometry`, such as `['holes', 'cylinder']`. */
  readonly path?: readonly (string | number)[];
  /** The line in a Gmsh file, from 1. For binary data it is the line on which the data start. */
  readonly line?: number;
  readonly column?: number;
  readonly suggestion: string;

  constructor(
    message: string,
    suggestion: string,
    place: { path?: readonly (string | number)[]; line?: number; column?: number } = {},
  ) {
    super(message);
    this.suggestion = suggestion;
    this.path = place.path;
    this.line = place.line;
    this.column = place.column;
  }
}

/** A point as messages show it. */
export function formatPoint(point: readonly number[]): string {
  return `(${point.map((coordinate) => Number(coordinate.toPrecision(10))).join(', ')})`;
}
