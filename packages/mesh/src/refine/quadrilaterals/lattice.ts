import type { Mesh } from '../../mesh.js';

/** The local vertices of each facet. */
export const ENDS = [
  [0, 2],
  [1, 3],
  [0, 1],
  [2, 3],
];
/** A split cell has a lattice of three by three vertices. These are its corners, and the middles of its facets. */
export const CORNERS = [0, 2, 6, 8];
export const MIDDLES = [3, 5, 1, 7];
export const CENTRE = 4;

/** The vertices of the unrefined cells, and depth first the lattice of each split cell, read off the leaves. */
export function readTrees({ cells, cellCount, quadtree }: Mesh): { roots: Int32Array; lattices: Int32Array } {
  if (!quadtree) return { roots: cells, lattices: new Int32Array(0) };
  const { splits } = quadtree;
  const splitCount = splits.length - cellCount;
  const lattices = new Int32Array(9 * splitCount);
  const roots = new Int32Array(4 * (cellCount - 3 * splitCount));
  let [at, cell, split] = [0, 0, 0];
  const readCorners = (out: Int32Array, start: number, rowLength: number): void => {
    const lattice = splits[at++] ? 9 * split++ : -1;
    for (let k = 0; lattice >= 0 && k < 4; k++) readCorners(lattices, lattice + CORNERS[k] / 2, 3);
    for (let k = 0; k < 4; k++) {
      out[start + (k & 1) + rowLength * (k >> 1)] = lattice < 0 ? cells[4 * cell + k] : lattices[lattice + CORNERS[k]];
    }
    if (lattice < 0) cell++;
  };
  for (let start = 0; start < roots.length; start += 4) readCorners(roots, start, 2);
  return { roots, lattices };
}
