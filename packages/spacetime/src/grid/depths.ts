import type { Mesh, Refinement } from '@x/mesh';
import { grow, overlay } from '@x/mesh/internal';

/** The bisections in one split of a cell. */
export const levelsPerSplit = ({ shape }: Mesh): number => (shape === 'quadrilateral' ? 2 : 1);

/** The depths below the root of a refinement of the mesh that has `depths`. */
export const deepened = (depths: Uint8Array, { parents, depths: added }: Refinement): Uint8Array =>
  added.map((more, cell) => depths[parents[cell]] + more);

export function union(a: Uint8Array, b: Uint8Array): Uint8Array {
  const { first, second } = overlay(a, b);
  return new Uint8Array(first.length).map((_, k) => Math.max(a[first[k]], b[second[k]]));
}

/** Shares a number per cell out among the cells of another mesh, by their volumes. */
export function carriedOver(values: Float64Array, from: Uint8Array, to: Uint8Array): Float64Array {
  if (from === to) return values;
  const { first, second } = overlay(from, to);
  const result = new Float64Array(to.length);
  first.forEach((cell, k) => (result[second[k]] += values[cell] * 2 ** Math.min(0, from[cell] - to[second[k]])));
  return result;
}

/** The trees in which each cell is split so many more times. Cells with negative counts are joined where all siblings agree. */
export function changed(depths: Uint8Array, splits: ArrayLike<number>, levels: number): Uint8Array {
  const result: number[] = [];
  let next = 0;
  const descend = (depth: number): number => {
    const first = result.length;
    let wanted = 0;
    if (depths[next] === depth) {
      wanted = depth + levels * splits[next++];
      for (let k = 0; k < 2 ** Math.max(0, wanted - depth); k++) result.push(Math.max(wanted, depth));
      return wanted;
    }
    for (let k = 0; k < 2 ** levels; k++) wanted = Math.max(wanted, descend(depth + levels));
    if (wanted <= depth) result.splice(first, Infinity, depth);
    return wanted;
  };
  while (next < depths.length) descend(0);
  return Uint8Array.from(result);
}

/** The depths after the cells that are marked have been halved. */
export function withHalved(root: Mesh, depths: Uint8Array, isMarked: (cell: number) => boolean): Uint8Array {
  const levels = levelsPerSplit(root);
  const splits = depths.map((_, cell) => (isMarked(cell) ? root.dimension / levels : 0));
  return grow(root, changed(depths, splits, levels)).depths;
}
