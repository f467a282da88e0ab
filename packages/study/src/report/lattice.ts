/** A flat piece of the reference cell, cut into small triangles. */
export interface Lattice {
  /** Reference coordinates. */
  readonly points: Float64Array;
  readonly count: number;
  readonly triangles: readonly number[];
  /** The rim, as pairs of points. */
  readonly edges: readonly number[];
}

/** Of three corners, or of four in the order of a quadrilateral cell. Each side gets `parts` pieces. */
export function latticeOf(corners: readonly (readonly number[])[], parts: number): Lattice {
  const [origin, right, top, far] = corners;
  const points: number[] = [];
  const rows = Array.from({ length: parts + 1 }, (_, j) =>
    Array.from({ length: far ? parts + 1 : parts + 1 - j }, (_, i) => {
      const [s, t] = [i / parts, j / parts];
      const twist = (axis: number): number => (far ? far[axis] - right[axis] - top[axis] + origin[axis] : 0);
      points.push(
        ...origin.map(
          (start, axis) => start + s * (right[axis] - start) + t * (top[axis] - start) + s * t * twist(axis),
        ),
      );
      return points.length / origin.length - 1;
    }),
  );
  const triangles: number[] = [];
  for (let j = 0; j < parts; j++) {
    const [row, next] = [rows[j], rows[j + 1]];
    for (let i = 0; i + 1 < row.length; i++) {
      triangles.push(row[i], row[i + 1], next[i]);
      if (i + 1 < next.length) triangles.push(row[i + 1], next[i + 1], next[i]);
    }
  }
  const sides = [rows[0], rows.map((row) => row[0]), rows.map((row) => row[row.length - 1]), rows[parts]];
  const edges = sides.flatMap((side) => side.slice(1).flatMap((point, k) => [side[k], point]));
  return { points: Float64Array.from(points), count: points.length / origin.length, triangles, edges };
}
