import { formatPoint } from '../error.js';
import type { Contents } from './contents.js';
import type { Cursor } from './cursor.js';
import { cellsOnNodes, cornersOf, positionOf, strayNode, type Cells, type Element } from './elements.js';

export const ADD_SURFACE =
  'Once there is any physical group, Gmsh saves only the elements of groups: add a Physical Surface. Mesh with gmsh -2.';

/** Intervals along x, in ascending order. */
export function lineCells(cursor: Cursor, contents: Contents, elements: readonly Element[]): Cells {
  const stray = strayNode(contents, elements, 1);
  if (stray !== undefined) {
    throw cursor.error(
      `The file holds no triangles, and its lines do not run along x: there is a node at ${formatPoint(positionOf(contents, stray))}`,
      `${ADD_SURFACE} Draw a 1D domain on the x-axis.`,
      contents.nodeOffsets[stray],
    );
  }
  const x = (node: number): number => contents.coordinates[3 * node];
  const lines = elements
    .map((element) => ({ element, ends: cornersOf(element).sort((a, b) => x(a) - x(b)) }))
    .sort((a, b) => x(a.ends[0]) - x(b.ends[0]));
  lines.forEach(({ element, ends: [start, end] }, i) => {
    const length = x(end) - x(start);
    const previous = i > 0 ? lines[i - 1].ends[1] : start;
    const gap = x(start) - x(previous);
    const fault =
      length <= 4 * Number.EPSILON * Math.abs(x(end))
        ? `The line at x = ${x(start)} has no length`
        : previous !== start && gap <= 1e-9 * length
          ? `Two lines ${gap < -1e-9 * length ? 'overlap' : 'abut without sharing their node'} at x = ${x(start)}`
          : undefined;
    const suggestion = 'Let the curves share their ends, by Coherence or BooleanFragments, and mesh again.';
    if (fault) throw cursor.error(fault, suggestion, element.offset);
  });
  const origins = lines.map(({ element }) => element);
  return cellsOnNodes(
    'interval',
    lines.flatMap(({ ends }) => ends),
    origins,
    contents,
  );
}
