import type { Mesh } from '../mesh.js';

/** A refined mesh, and where its cells lie in the old one. */
export interface Refinement {
  readonly mesh: Mesh;
  /** Per new cell, the old cell that it lies in. Ascending. */
  readonly parents: Int32Array;
  /** Per new cell, the reference coordinates of its vertices in the parent. */
  readonly corners: Float64Array;
  /** Per new cell, the bisections that lie between it and the parent. A quartering counts as two. */
  readonly depths: Uint8Array;
  /** Present if cells were joined. */
  readonly coarsening?: {
    /** 1 for each new cell whose quarters are the four old cells from `parents[cell]` on. */
    readonly joined: Uint8Array;
    /** Per new vertex its old number, or -1. */
    readonly oldVertices: Int32Array;
  };
}

/** What `refine` does besides the bisections. */
export interface RefineOptions {
  /** @internal Also grows the cells of these `depths`, as another refinement of the same mesh has them. */
  readonly depths?: Uint8Array;
  /** Per vertex, how many more times the cells that touch it are halved. */
  readonly grading?: ArrayLike<number>;
  /** For quadrilaterals: four siblings that are all marked here are joined, where their neighbours allow it. */
  readonly coarsen?: ArrayLike<number>;
  /** For quadrilaterals: gives the mesh a patch structure, by splitting every cell once. Later refinements keep it. */
  readonly patches?: boolean;
}

/** The new cells that descend from some old ones. Those of old cell c are `firstChild[c]` to `firstChild[c + 1]`. */
function childCells(cells: Int32Array, firstChild: Int32Array): Int32Array {
  const children = new Int32Array(cells.reduce((sum, cell) => sum + firstChild[cell + 1] - firstChild[cell], 0));
  let at = 0;
  for (const cell of cells) {
    for (let child = firstChild[cell]; child < firstChild[cell + 1]; child++) children[at++] = child;
  }
  return children;
}

export const childRegions = ({ regions }: Mesh, firstChild: Int32Array): Map<string, Int32Array> =>
  new Map(Array.from(regions, ([name, members]) => [name, childCells(members, firstChild)]));
