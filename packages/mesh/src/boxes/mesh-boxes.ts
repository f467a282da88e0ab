import { sequence, sortedSet } from '../arrays.js';
import { nothingLeftError, outsideError, refuseSizeWithDivisions } from '../geometry-faults.js';
import { cellLimitOf, checkDivisions, tensorGrid } from '../grid.js';
import type { Mesh } from '../mesh.js';
import { oppositeSides, plainMesh } from '../topology.js';
import { separateContacts } from './contacts.js';
import { readParts, type BoxGeometry, type Part } from './geometry.js';
import { fittedTicks, regularTicks, type Ticks } from './ticks.js';

/**
 * A coarse mesh of intervals, or of tetrahedra with six to each box of a tensor grid through all holes and regions.
 * Throws a `MeshError` for bad input.
 */
export function meshBoxes(geometry: BoxGeometry): Mesh {
  const parts = readParts(geometry);
  const shape = parts[0].spans.length === 1 ? 'interval' : 'tetrahedron';
  const { size, divisions, guides = {} } = geometry;
  refuseSizeWithDivisions(geometry);
  if (divisions) checkDivisions(shape, divisions, cellLimitOf(geometry));
  const ticks = divisions ? regularTicks(parts, divisions) : fittedTicks(parts, size, guides, cellLimitOf(geometry));
  return withParts(tensorGrid(shape, ticks, { mirrored: !divisions }), ticks, parts.slice(1));
}

function coveredCells({ cellCount }: Mesh, ticks: Ticks, { spans }: Part): number[] {
  let stride = ticks.reduce((count, along) => count / (along.length - 1), cellCount);
  let cells = Array.from(sequence(stride));
  ticks.forEach((along, axis) => {
    const [low, high] = spans[axis];
    const middles = along.slice(1).map((tick, step) => (along[step] + tick) / 2);
    cells = middles.flatMap((at, step) => (at > low && at < high ? cells.map((cell) => cell + step * stride) : []));
    stride *= middles.length;
  });
  return cells;
}

/** The grid with its holes cut out and everything named. */
function withParts(grid: Mesh, ticks: Ticks, parts: readonly Part[]): Mesh {
  if (parts.length === 0) return grid;
  const size = grid.dimension + 1;
  const covered = parts.map((part) => coveredCells(grid, ticks, part));
  const removed = new Uint8Array(grid.cellCount);
  parts.forEach(({ role }, i) => role === 'hole' && covered[i].forEach((cell) => (removed[cell] = 1)));
  let count = 0;
  const numbers = Int32Array.from(removed, (gone) => (gone ? -1 : count++));
  if (count === 0) throw nothingLeftError();

  const cellOf = (side: number): number => (side < 0 ? -1 : numbers[Math.floor(side / size)]);
  const remaining = (): Int32Array => grid.cells.filter((_, corner) => cellOf(corner) >= 0);
  const mesh = count === grid.cellCount ? grid : plainMesh(grid.shape, grid.vertices, remaining());
  const [regions, sides] = [new Map(mesh.regions), new Map(mesh.sides)];
  const opposite = oppositeSides(grid);
  for (const [i, part] of parts.entries()) {
    const cells =
      part.role === 'hole' ? covered[i] : covered[i].map((cell) => numbers[cell]).filter((cell) => cell >= 0);
    if (cells.length === 0) throw outsideError(part);
    if (part.role === 'region') {
      regions.set(part.name, sortedSet(cells));
      continue;
    }
    const facing = cells.flatMap((cell) => Array.from(opposite.subarray(size * cell, size * (cell + 1))));
    const walls = facing.filter((side) => cellOf(side) >= 0).map((side) => size * cellOf(side) + (side % size));
    sides.set(part.name, sortedSet(walls));
  }
  return mesh === grid ? { ...mesh, regions } : separateContacts({ ...mesh, regions, sides });
}
