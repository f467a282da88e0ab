import { withBends, type Bend } from '../../bend.js';
import { isAffine } from '../../cell-map.js';
import { nearestPoint } from '../../locate/nearest-point.js';
import type { Mesh } from '../../mesh.js';
import { next, previous } from '../../topology.js';
import { childRegions, type Refinement } from '../refinement.js';
import type { Forest } from './forest.js';

/** Turns the leaves of a forest into a mesh, with the children of each old cell side by side. */
export function collectLeaves(old: Mesh, peaks: Uint8Array, forest: Forest): Refinement {
  const cellCount = (forest.nodeCount + old.cellCount) / 2;
  const cells = new Int32Array(3 * cellCount);
  const parents = new Int32Array(cellCount);
  const corners = new Float64Array(6 * cellCount);
  const depths = new Uint8Array(cellCount);
  const refinementEdges = new Uint8Array(cellCount);
  /** Per new corner, a bit for each facet of the parent on which it lies. */
  const onFacets = new Uint8Array(3 * cellCount);
  const firstChild = new Int32Array(old.cellCount + 1);
  const bends = new Map<number, Bend>();
  let count = 0;

  // The corners on the way down a tree, as ξ, η and facet bits. The first three are those of the reference cell.
  const trail = [0, 0, 0b110, 1, 0, 0b101, 0, 1, 0b011];
  const setCorner = (corner: number, from: number, at: number): void => {
    cells[corner] = forest.corners[from];
    corners[2 * corner] = trail[at];
    corners[2 * corner + 1] = trail[at + 1];
    onFacets[corner] = trail[at + 2];
    const bend = old.curves && forest.bendOf(from);
    if (bend) bends.set(corner, bend);
  };
  const descend = (node: number, peak: number, left: number, right: number, middle: number): void => {
    const child = forest.children[node];
    if (child === 0) {
      // An untouched cell keeps the order of its vertices.
      const first = 3 * count + (node < old.cellCount ? peaks[node] : 0);
      setCorner(first, 3 * node, peak);
      setCorner(next(first), 3 * node + 1, left);
      setCorner(previous(first), 3 * node + 2, right);
      depths[count] = middle / 3 - 3;
      refinementEdges[count++] = first % 3;
      return;
    }
    trail[middle] = (trail[left] + trail[right]) / 2;
    trail[middle + 1] = (trail[left + 1] + trail[right + 1]) / 2;
    trail[middle + 2] = trail[left + 2] & trail[right + 2];
    descend(child, middle, peak, left, middle + 3);
    descend(child + 1, middle, right, peak, middle + 3);
  };
  for (let cell = 0; cell < old.cellCount; cell++) {
    descend(cell, 3 * peaks[cell], 3 * next(peaks[cell]), 3 * previous(peaks[cell]), 9);
    for (let child = firstChild[cell]; child < count; child++) parents[child] = cell;
    firstChild[cell + 1] = count;
  }

  const vertices = forest.vertices.slice(0, 2 * forest.vertexCount);
  // Straight cuts leave the lines of a curved parent's coordinates, so vertices inside it are looked up.
  for (let corner = 0; old.curves && corner < cells.length; corner++) {
    const parent = parents[Math.floor(corner / 3)];
    if (onFacets[corner] !== 0 || isAffine(old, parent)) continue;
    const point = vertices.subarray(2 * cells[corner], 2 * cells[corner] + 2);
    nearestPoint(old, parent, point, corners.subarray(2 * corner, 2 * corner + 2));
  }

  const mesh: Mesh = {
    shape: old.shape,
    dimension: old.dimension,
    vertexCount: forest.vertexCount,
    cellCount,
    vertices,
    cells,
    regions: childRegions(old, firstChild),
    sides: new Map(Array.from(old.sides, ([name, members]) => [name, childSides(members, firstChild, onFacets)])),
    points: old.points,
    refinementEdges,
  };
  return { mesh: withBends(mesh, bends), parents, corners, depths };
}

function childSides(sides: Int32Array, firstChild: Int32Array, onFacets: Uint8Array): Int32Array {
  const children: number[] = [];
  for (const oldSide of sides) {
    const cell = Math.floor(oldSide / 3);
    for (let side = 3 * firstChild[cell]; side < 3 * firstChild[cell + 1]; side++) {
      if (onFacets[next(side)] & onFacets[previous(side)] & (1 << (oldSide % 3))) children.push(side);
    }
  }
  return Int32Array.from(children).sort();
}
