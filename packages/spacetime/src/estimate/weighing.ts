import { addScaled, reconstruct } from '@x/fem/internal';
import type { Slab } from '../grid/slab.js';
import type { Step } from '../grid/step.js';
import type { Run, Track } from '../run.js';
import { fieldSizes, unitsOf } from '../scheme/field-sizes.js';
import type { Piece } from '../scheme/stage-system.js';
import { stagesOf } from '../stages.js';
import { AdjointSweep, type AdjointPiece } from '../sweep/adjoint.js';
import { endValue, type Stride } from '../sweep/advance.js';
import type { Trajectory } from '../sweep/forward.js';
import { embed, resampleAdjoint } from '../sweep/resample.js';

/** A residual and its weight, as stages of the enriched track. */
export type Product = readonly [residual: Float64Array, weight: Float64Array];

/** One step's share of one estimator of one goal. */
export interface Weighed {
  readonly name: 'primal' | 'adjoint';
  /** They add up to the estimate, but for the quadrature of the goal. */
  readonly products: readonly Product[];
  readonly slopes: Float64Array;
  /** In the enriched track. */
  readonly adjoint: AdjointPiece;
  readonly converged: boolean;
}

/** The solution on a step as a member of the enriched track, where its residual does not vanish. */
export interface Embedded extends Piece {
  /** Right side less left. */
  readonly defect: Float64Array;
}

/** Of a field's size. */
const LARGEST_DRIFT = 0.05;

const blend = (a: Float64Array, b: Float64Array, share: number): Float64Array =>
  addScaled(
    a.map((value) => (1 - share) * value),
    share,
    b,
  );

/** A better function of one degree more for each stage. */
function reconstructed(slab: Slab, flat: Float64Array): Float64Array {
  const [low, high] = [slab.space(false), slab.space(true)];
  const result = new Float64Array((flat.length / low.size) * high.size);
  stagesOf(flat, low.size).forEach((stage, i) =>
    result.set(reconstruct(low.discretisation, stage, high.discretisation), i * high.size),
  );
  return result;
}

/** The primal and adjoint residuals with their weights (Thiele and Wick, section 4.2), from the last step back. */
export class Weighing {
  /** The share of the way to the better solution at which the weight is linearised. Half makes the primal residual exact to third order. */
  private readonly share: number;
  private readonly slopes: { readonly low: Float64Array[]; readonly weight: Float64Array[] };
  /** z̃ and z_kh, each solved on its own track and followed on the enriched one. */
  private readonly improved: { readonly solver: AdjointSweep; readonly follower: AdjointSweep } | undefined;
  private readonly base: Weighing['improved'];
  private readonly sweeps: readonly AdjointSweep[];

  constructor(
    private readonly run: Run,
    { low, better }: Trajectory,
    tolerance: number,
  ) {
    const { tracks, time } = run;
    const { residual = 'primal' } = run.method;
    this.share = !tracks.better ? 0 : residual === 'primal' ? 0.5 : 1;
    this.slopes = { low: time.goals.slopes(low), weight: time.goals.slopes(blend(low, better, this.share)) };
    const pairOn = (track: Track, slopes: Float64Array[]): NonNullable<Weighing['improved']> => {
      const solver = new AdjointSweep(run, track, slopes, tolerance);
      return {
        solver,
        follower: track === tracks.enriched ? solver : new AdjointSweep(run, tracks.enriched, slopes, tolerance),
      };
    };
    this.improved = residual === 'adjoint' ? undefined : pairOn(tracks.weight, this.slopes.weight);
    this.base = residual === 'primal' ? undefined : pairOn(tracks.low, this.slopes.low);
    this.sweeps = [
      ...new Set([this.improved, this.base].flatMap((pair) => (pair ? [pair.solver, pair.follower] : []))),
    ];
  }

  /** By goal, its derivative by the enriched value before the last step that was weighed. */
  get futures(): AdjointSweep['futures'] {
    return (this.improved ?? this.base)?.follower.futures ?? [];
  }

  /** By goal, one entry per estimator. */
  retreat(stride: Stride, embedded: Embedded): Weighed[][] {
    const { step } = stride;
    const { tracks, slabs, problem } = this.run;
    const slab = slabs.of(step.depths);
    const system = slab.system(tracks.enriched);
    const weighed = problem.goalNames.map((): Weighed[] => []);
    if (this.improved) {
      const gaps = addScaled(system.prescribe(step, embedded.stages.slice()), -1, embedded.stages);
      const hasGaps = gaps.some((gap) => gap !== 0);
      this.follow(this.improved, stride, embedded, this.hasDrifted(slab, stride) ? 0 : this.share, true).forEach(
        (found, g) => {
          if (!found) return;
          const { adjoint } = found;
          const products: Product[] = [
            [embedded.defect, adjoint.weights],
            ...(hasGaps ? [[adjoint.residual(), gaps] as const] : []),
          ];
          weighed[g].push({ name: 'primal', products, slopes: this.slopes.weight[g], ...found });
        },
      );
    }
    if (this.base) {
      const error = addScaled(this.improvedSolution(slab, stride), -1, embedded.stages);
      this.follow(this.base, stride, embedded, 0, false).forEach((found, g) => {
        if (!found) return;
        const products: Product[] = [
          [embedded.defect, found.adjoint.weights],
          [found.adjoint.residual(), error],
        ];
        weighed[g].push({ name: 'adjoint', products, slopes: this.slopes.low[g], ...found });
      });
    }
    return weighed;
  }

  cross(before: Step, step: Step): void {
    const { slabs } = this.run;
    const [from, to] = [slabs.of(before.depths), slabs.of(step.depths)];
    for (const sweep of this.sweeps) sweep.cross(slabs.transfer(from, to, sweep.track.isHigh));
  }

  /** Between two fronts that lie apart there is no state that the equation could pass through, and its adjoint would explode. */
  private hasDrifted(slab: Slab, { low, better }: Stride): boolean {
    if (!better || this.run.problem.linear) return false;
    const [space, end] = [slab.space(true), endValue(better)];
    const gaps = fieldSizes(space, addScaled(slab.into(true, endValue(low)), -1, end));
    const units = unitsOf(fieldSizes(space, end));
    return this.run.problem.fields.some(
      ({ name }, k) => this.run.time.differential.includes(name) && gaps[k] > LARGEST_DRIFT * units[k],
    );
  }

  private follow(
    { solver, follower }: NonNullable<Weighing['improved']>,
    { step, low, better }: Stride,
    embedded: Piece,
    share: number,
    improves: boolean,
  ): (Pick<Weighed, 'adjoint' | 'converged'> | undefined)[] {
    const { tracks, slabs } = this.run;
    const slab = slabs.of(step.depths);
    const pointOn = (track: Track): Piece => {
      if (!track.isHigh) return low;
      const own =
        track === tracks.enriched ? embedded : { start: embedded.start, stages: embed(slab, tracks.low, low, track) };
      if (share === 0 || !better || !tracks.better) return own;
      return {
        start: blend(own.start, better.start, share),
        stages: blend(own.stages, embed(slab, tracks.better, better, track), share),
      };
    };
    const { track } = solver;
    const solved = solver.retreat(step, pointOn(track));
    if (follower === solver) return solved.map((adjoint) => adjoint && { adjoint, converged: adjoint.converged });
    const { size, discretisation } = slab.space(true);
    const given = solved.map((piece) => {
      if (!piece) return undefined;
      const inSpace = track.isHigh
        ? piece.weights
        : improves
          ? reconstructed(slab, piece.weights)
          : slab.into(true, piece.weights);
      for (let k = 0; k < inSpace.length; k++) if (discretisation.constrained[k % size]) inSpace[k] = 0;
      return resampleAdjoint(track.rule, stagesOf(inSpace, size), tracks.enriched.rule);
    });
    return follower
      .retreat(step, pointOn(tracks.enriched), given)
      .map((adjoint, g) => adjoint && { adjoint, converged: solved[g]?.converged ?? true });
  }

  private improvedSolution(slab: Slab, { step, low, better }: Stride): Float64Array {
    const { tracks } = this.run;
    const stages =
      better && tracks.better
        ? embed(slab, tracks.better, better, tracks.enriched).slice()
        : reconstructed(slab, embed(slab, tracks.low, low, { ...tracks.enriched, isHigh: false }));
    return slab.system(tracks.enriched).prescribe(step, stages);
  }
}
