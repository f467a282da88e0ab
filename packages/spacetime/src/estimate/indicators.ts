import { spreadOverCells, vertexSizes, type VertexSizes } from '@x/dwr/internal';
import { addScaled } from '@x/fem/internal';
import { carriedOver } from '../grid/depths.js';
import type { Slab } from '../grid/slab.js';
import type { Step } from '../grid/step.js';
import type { Run } from '../run.js';
import type { Share } from './localise.js';

/** Some steps in a row on one mesh, which get their next mesh together. Its errors are by goal, without signs. */
export interface Stretch {
  readonly first: number;
  readonly count: number;
  readonly depths: Uint8Array;
  readonly cells: readonly Float64Array[];
  /** At the vertices of the first mesh, where singularities lie; and log2 of the size of the cells there. */
  readonly corners: readonly Float32Array[];
  readonly levels: Float32Array;
  /** The cells that cannot be split again. */
  readonly spent: readonly number[];
  /** Those that must not be joined. */
  readonly fragile: Set<number>;
}

/** A slab is cut into so many. More would follow a front sooner, and take more memory. */
const STRETCHES = 8;

/**
 * One degree more removes nearly all of the error where the solution is smooth, so there an indicator counts only by this share.
 * It counts in full where singularities lie: at the vertices of the first mesh, and on the steps at a border.
 */
const SMOOTH_SHARE = 0.25;
/** A front that passes leaves errors of both signs. Of their sizes this share counts, however well they cancel. */
const UNCANCELLED = 0.25;

/** By step, the first step of its stretch. */
function firstsOf(steps: readonly Step[], isSingle: boolean): Int32Array {
  const firsts = new Int32Array(steps.length);
  for (let start = 0, end = 0; start < steps.length; start = end) {
    while (steps[end]?.depths === steps[start].depths) end++;
    const length = isSingle ? 1 : Math.ceil((end - start) / STRETCHES);
    for (let m = start; m < end; m++) firsts[m] = m - ((m - start) % length);
  }
  return firsts;
}

/** Collects the sizes of the errors by step and by cell, from the last step back. */
export class Indicators {
  /** By goal, then by step. */
  readonly steps: readonly Float64Array[];
  /** The latest first. */
  readonly stretches: Stretch[] = [];
  readonly firsts: Int32Array;
  private readonly smoothShare: number;
  private sizes: VertexSizes | undefined;
  /** By goal and vertex of the present stretch: the sum over its steps with signs, and without. */
  private sums: (Float64Array[] | undefined)[] = [];
  /** With cG(1) in time, by goal: what the step after holds of the hat between the two. */
  private readonly pending: (
    { readonly time: number; readonly cells: Float64Array; readonly stretch: Stretch } | undefined
  )[] = [];

  constructor(
    private readonly run: Run,
    private readonly grid: readonly Step[],
  ) {
    this.smoothShare = run.isFree && run.tracks.weight === run.tracks.enriched ? SMOOTH_SHARE : 1;
    this.steps = run.problem.goalNames.map(() => new Float64Array(grid.length));
    this.firsts = firstsOf(grid, run.method.marking !== undefined);
  }

  /** The stretch of a step, which must not be later than the last one asked for. */
  enter(index: number, { mesh, depths }: Slab): Stretch {
    const latest = this.stretches.at(-1);
    const first = this.firsts[index];
    if (latest?.first === first) return latest;
    const { levels, room } = (this.sizes = latest?.depths === depths && this.sizes ? this.sizes : vertexSizes(mesh));
    const { vertexCount } = this.run.slabs.root;
    const perCell = mesh.cells.length / mesh.cellCount;
    const spent: number[] = [];
    mesh.cells.forEach((vertex, k) => room[vertex] < 2 && spent.push(Math.floor(k / perCell)));
    const stretch = {
      first,
      count: index - first + 1,
      depths,
      cells: this.steps.map(() => new Float64Array(mesh.cellCount)),
      corners: this.steps.map(() => new Float32Array(vertexCount)),
      levels: Float32Array.from(levels.subarray(0, vertexCount)),
      spent,
      fragile: new Set<number>(),
    };
    this.stretches.push(stretch);
    return stretch;
  }

  /** After the last `add` of each step. */
  leave(index: number, slab: Slab): void {
    const stretch = this.enter(index, slab);
    if (index !== stretch.first) return;
    this.sums.forEach((sums, g) => {
      if (!sums) return;
      const shareAt = (v: number): number => (v < stretch.levels.length ? 1 : this.smoothShare);
      const errors = sums[0].map((sum, v) => shareAt(v) * Math.max(Math.abs(sum), UNCANCELLED * sums[1][v]));
      addScaled(stretch.cells[g], 1, spreadOverCells(slab.mesh, this.sizes as VertexSizes, errors));
    });
    this.sums = [];
  }

  add(index: number, slab: Slab, g: number, shares: readonly Share[]): void {
    const stretch = this.enter(index, slab);
    const onCells = (vertices: Float64Array): Float64Array =>
      spreadOverCells(slab.mesh, this.sizes as VertexSizes, vertices);
    const corners = stretch.corners[g];
    for (let v = 0; v < corners.length; v++)
      corners[v] += Math.abs(shares[0].vertices[v] + (shares[1]?.vertices[v] ?? 0));
    if (shares.length === 1) {
      const [{ time, vertices }] = shares;
      const { opens, closes } = this.grid[index];
      this.steps[g][index] = Math.abs(time) * (opens || closes ? 1 : this.smoothShare);
      const sums = (this.sums[g] ??= [0, 1].map(() => new Float64Array(vertices.length)));
      for (let v = 0; v < vertices.length; v++) {
        sums[0][v] += vertices[v];
        sums[1][v] += Math.abs(vertices[v]);
      }
      return;
    }
    // Thiele and Wick, (65) and (66): a hat counts for both its steps.
    const later = this.pending[g];
    const [early, late] = shares.map(({ time, vertices }) => ({ time, cells: onCells(vertices), stretch }));
    const count = (hat: typeof late, owners: readonly (readonly [number, Stretch])[]): void => {
      for (const [step, owner] of owners) {
        this.steps[g][step] += Math.abs(hat.time) / owners.length;
        addScaled(
          owner.cells[g],
          1 / owners.length,
          carriedOver(hat.cells.map(Math.abs), stretch.depths, owner.depths),
        );
      }
    };
    if (later) addScaled(late.cells, 1, carriedOver(later.cells, later.stretch.depths, stretch.depths));
    count({ ...late, time: late.time + (later?.time ?? 0) }, [
      [index, stretch],
      ...(later ? [[index + 1, later.stretch] as const] : []),
    ]);
    if (index === 0) count(early, [[0, stretch]]);
    this.pending[g] = early;
  }
}
