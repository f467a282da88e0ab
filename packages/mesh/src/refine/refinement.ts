import type { Mesh } from '../mesh.js';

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

export interface RefineOptions {
  /** Also grows the cells of these `depths`, as another refinement of the same mesh has them. */
  readonly depths?: Uint8Array;
  /** Per vertex, how many more times the cells that touch it are halved. */
  readonly grading?: ArrayLike<number>;
  /** For quadrilaterals: four siblings that are all marked here are joined, where their neighbours allow it. */
  readonly coarsen?: ArrayLike<number>;
  /** For quadrilaterals: gives the mesh a patch structure, by splitting every cell once. Later refinements keep it. */
  readonly patches?: boolean;
}

/** A cell is too thin to split when its height is this share of its coordinates: about a hundred roundings. */
export const RESOLUTION = 2 ** -46;
/** Keeps determinants and their inverses far from underflow at the origin. */
export const SMALLEST_HEIGHT = 1e-60;
/** A curved needle needs more room, as in a cusp its Jacobian tends to zero at the tip. */
export const CUSP_RESOLUTION = 2 ** -34;
export const NEEDLE = 1e-3;

/** The new cells that descend from some old ones. Those of old cell c are `firstChild[c]` to `firstChild[c + 1]`. */
export function childCells(cells: Int32Array, firstChild: Int32Array): Int32Array {
  const children = new Int32Array(cells.reduce((sum, cell) => sum + firstChild[cell + 1] - firstChild[cell], 0));
  let at = 0;
  for (const cell of cells) {
    for (let child = firstChild[cell]; child < firstChild[cell + 1]; child++) children[at++] = child;
  }
  return children;
}
