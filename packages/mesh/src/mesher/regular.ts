import { formatPoint, MeshError } from '../error.js';
import { nothingLeftError, outsideError } from '../geometry-faults.js';
import { gridMesh } from '../grid.js';
import type { Mesh } from '../mesh.js';
import { oppositeSides } from '../topology.js';
import { clip, distance, isCircle, pointBeside, type Segment } from './carriers.js';
import { meshOfTriangles, withNames } from './extract.js';
import type { Drawing, Figure } from './figures.js';
import type { Point } from './geometry.js';
import { triangleOf } from './triangulation.js';

type Divisions = readonly [number, number];

/** The regular grid on a rectangle, with holes, regions and lines that lie on its grid lines. */
export function regularMesh(drawing: Drawing, divisions: Divisions): Mesh {
  const { figures, bounds } = drawing;
  const grid = gridMesh('triangle', bounds.slice(0, 2), bounds.slice(2), divisions);
  if (figures.length === 1) return grid;
  const runs = figures.map((figure) => runsOnGrid(figure, drawing, divisions));
  const covered = figures.map((figure) =>
    figure.role === 'hole' || figure.role === 'region' ? coveredCells(figure, drawing, divisions) : [],
  );
  const removed = new Uint8Array(grid.cellCount);
  figures.forEach((figure, i) => {
    if (figure.role !== 'hole') return;
    if (covered[i].length === 0) throw outsideError(figure);
    for (const cell of covered[i]) removed[cell] = 1;
  });
  let count = 0;
  const numbers = Int32Array.from(removed, (gone) => (gone ? -1 : count++));
  if (count === 0) throw nothingLeftError();

  const opposite = oppositeSides(grid);
  const remains = (side: number): boolean => side >= 0 && !removed[triangleOf(side)];
  const members = figures.map(({ role }, i) => {
    if (role === 'shape' || role === 'region')
      return covered[i].map((cell) => numbers[cell]).filter((cell) => cell >= 0);
    const sides =
      role === 'hole'
        ? covered[i].flatMap((cell) => Array.from(opposite.subarray(3 * cell, 3 * cell + 3)))
        : sidesAlong(runs[i], divisions, remains);
    return sides.filter(remains).map((side) => 3 * numbers[triangleOf(side)] + (side % 3));
  });
  if (count === grid.cellCount) return withNames(grid, figures, members);
  const kept = Array.from(numbers.keys()).filter((cell) => !removed[cell]);
  return withNames(meshOfTriangles({ vertices: grid.vertices, corners: grid.cells, opposite }, kept), figures, members);
}

/** The figure's segments within the rectangle, from grid point to grid point. */
function runsOnGrid(figure: Figure, { bounds, tolerance }: Drawing, divisions: Divisions): Segment[] {
  const offGrid = (what: string): MeshError =>
    new MeshError(
      `The ${figure.role} '${figure.name}' does not follow the lines of the ${divisions.join(' by ')} grid: ${what}`,
      'Leave out divisions, so that the mesh follows it, or choose divisions whose lines it lies on.',
      { path: figure.path },
    );
  const gridPoint = (point: Point): Point => {
    const [column, row] = point.map((coordinate, axis) => {
      const step = (bounds[axis + 2] - bounds[axis]) / divisions[axis];
      const steps = (coordinate - bounds[axis]) / step;
      // Thirds and the like are typed with about seven digits.
      if (Math.abs(steps - Math.round(steps)) * step <= 1e-6 * step + 2 * tolerance) return Math.round(steps);
      throw offGrid(`${formatPoint(point)} is not a grid point`);
    });
    return [column, row];
  };
  const box = bounds.map((bound, i) => bound + (i < 2 ? -tolerance : tolerance));
  return figure.carriers.flatMap((carrier) => {
    if (isCircle(carrier)) throw offGrid('it is a circle');
    const ends = clip(carrier, box)?.map((share) => pointBeside(carrier, share));
    if (!ends || distance(ends[0], ends[1]) <= 4 * tolerance) return [];
    const [from, to] = ends.map(gridPoint);
    if (from[0] === to[0] || from[1] === to[1]) return [{ from, to }];
    throw offGrid(`the edge from ${formatPoint(carrier.from)} to ${formatPoint(carrier.to)} is slanted`);
  });
}

/** Scans each row of boxes for the stretches inside the polygon. Box b holds the triangles 2b and 2b + 1. */
function coveredCells({ carriers }: Figure, { bounds }: Drawing, [columns, rows]: Divisions): number[] {
  const cells: number[] = [];
  for (let row = 0; row < rows; row++) {
    const y = bounds[1] + ((row + 0.5) / rows) * (bounds[3] - bounds[1]);
    const cuts = (carriers as readonly Segment[])
      .filter(({ from, to }) => from[1] < y !== to[1] < y)
      .map((edge) => pointBeside(edge, (y - edge.from[1]) / (edge.to[1] - edge.from[1]))[0])
      .map((x) => Math.min(columns, Math.max(0, Math.round((columns * (x - bounds[0])) / (bounds[2] - bounds[0])))))
      .sort((a, b) => a - b);
    for (let k = 0; k < cuts.length; k += 2) {
      for (let cell = 2 * cuts[k]; cell < 2 * cuts[k + 1]; cell++) cells.push(2 * row * columns + cell);
    }
  }
  return cells;
}

/** Per grid edge along the runs, the side to its left, or else the one to its right. */
function sidesAlong(
  runs: readonly Segment[],
  [columns, rows]: Divisions,
  remains: (side: number) => boolean,
): number[] {
  // The six sides of a box's two triangles; 2 is its bottom, 0 its right, 3 its top and 4 its left.
  const sideOfBox = (column: number, row: number, side: number): number =>
    column < 0 || row < 0 || column >= columns || row >= rows ? -1 : 6 * (row * columns + column) + side;
  const chosen = new Map<number, number>();
  for (const { from, to } of runs) {
    const axis = from[0] === to[0] ? 1 : 0;
    for (let step = Math.min(from[axis], to[axis]); step < Math.max(from[axis], to[axis]); step++) {
      const pair =
        axis === 0
          ? [sideOfBox(step, from[1], 2), sideOfBox(step, from[1] - 1, 3)]
          : [sideOfBox(from[0] - 1, step, 0), sideOfBox(from[0], step, 4)];
      const edge = Math.max(...pair);
      if (!chosen.has(edge)) chosen.set(edge, (from[axis] < to[axis] ? pair : pair.reverse()).find(remains) ?? -1);
    }
  }
  return [...chosen.values()];
}
