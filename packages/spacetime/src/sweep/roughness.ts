import { addScaled, normsAtVertices } from '@x/fem/internal';
import { grow } from '@x/mesh/internal';
import { changed, levelsPerSplit, union } from '../grid/depths.js';
import type { Slab } from '../grid/slab.js';
import type { Run } from '../run.js';

/** Of a field's range. A cell is too coarse above the first, and would be after joining above the second. */
const [ROUGH, FRAGILE] = [0.05, 0.005];
/** Of the largest field: a smaller range may be rounding. */
const FAINT = 1e-6;
const [FIRST_HALVINGS, MOST_HALVINGS] = [2, 7];

/** By cell, the largest share of a field's range that the highest degree of an enriched state holds. */
function roughnessOf({ problem }: Run, slab: Slab, state: Float64Array): Float64Array {
  const { discretisation, fieldNumbers } = slab.space(true);
  const { cells, cellCount } = slab.mesh;
  const [lows, highs] = [Infinity, -Infinity].map((start) => new Float64Array(problem.fields.length).fill(start));
  for (let i = 0; i < discretisation.dofs; i++) {
    lows[fieldNumbers[i]] = Math.min(lows[fieldNumbers[i]], state[i]);
    highs[fieldNumbers[i]] = Math.max(highs[fieldNumbers[i]], state[i]);
  }
  const least = FAINT * Math.max(...lows.map(Math.abs), ...highs.map(Math.abs));
  const top = addScaled(slab.into(true, slab.into(false, state)), -1, state);
  const roughness = new Float64Array(cellCount);
  const corners = cells.length / cellCount;
  normsAtVertices(discretisation, top).forEach((norms, field) => {
    const range = Math.max(highs[field] - lows[field], least);
    if (!(range > 0 && problem.time?.differential.includes(problem.fields[field].name))) return;
    for (let k = 0; k < cells.length; k++) {
      const cell = Math.floor(k / corners);
      roughness[cell] = Math.max(roughness[cell], norms[cells[k]] / range);
    }
  });
  return roughness;
}

/**
 * A nonlinear solution that its mesh cannot hold overshoots, and may blow up before any adjoint is known. So such cells are
 * halved during the sweep, whatever the goals need. A jump would have that go on for ever, so there is a deepest level, which
 * falls only when a sweep fails.
 */
export class RoughnessGuard {
  /** Whether that level has kept a cell of the latest step from being halved. */
  isHeldBack = false;
  private halvings = FIRST_HALVINGS;

  constructor(private readonly run: Run) {}

  /** The mesh that a state needs if it is finer than the slab's. It holds `planned`, and lets go of what was added and is smooth. */
  meshFor(slab: Slab, state: Float64Array, planned: Uint8Array): Uint8Array | undefined {
    const { root } = this.run.slabs;
    const levels = levelsPerSplit(root);
    const halving = root.dimension / levels;
    const roughness = roughnessOf(this.run, slab, state);
    const mayHalve = (cell: number): boolean => slab.depths[cell] < this.halvings * root.dimension;
    this.isHeldBack = roughness.some((share, cell) => share > ROUGH && !mayHalve(cell));
    const splits = roughness.map((share, cell) =>
      share > ROUGH ? halving * Number(mayHalve(cell)) : share > FRAGILE ? 0 : -halving,
    );
    if (!splits.some((count) => count > 0)) return undefined;
    // The cells that are nearly as rough go along, or a moving front would need a new mesh in every step.
    splits.forEach((_, cell) => roughness[cell] > ROUGH / 3 && mayHalve(cell) && (splits[cell] = halving));
    return grow(root, union(planned, changed(slab.depths, splits, levels))).depths;
  }

  /** The cells that must not be joined. */
  fragileCells(slab: Slab, state: Float64Array): number[] {
    return Array.from(roughnessOf(this.run, slab, state)).flatMap((share, cell) => (share > FRAGILE ? cell : []));
  }

  /** After a failure: whether finer cells may help, which are allowed from then on. */
  relent(): boolean {
    return this.isHeldBack && this.halvings++ < MOST_HALVINGS;
  }
}
