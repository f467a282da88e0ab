import { addScaled, total, type Instant } from '@x/fem/internal';
import type { Slab } from '../grid/slab.js';
import type { Step } from '../grid/step.js';
import type { Run } from '../run.js';
import { isZero, stagesOf } from '../stages.js';
import { weightIn } from '../sweep/advance.js';
import type { Share } from './localise.js';
import type { Weighed } from './weighing.js';

const STRIDE = 6;
/** Of the residual's indicators. Above it the errors of moving data are taken on every step, since they move too. */
const SLIGHT = 0.1;

/** Per cell, what quadrature and the Dirichlet data hide from the residual. */
function dataErrorsOf(
  run: Run,
  slab: Slab,
  step: Step,
  instants: readonly Instant[],
  { adjoint, slopes }: Weighed,
): Float64Array {
  const { rule } = run.tracks.enriched;
  const space = slab.space(true);
  const { reductions } = run.time.goals;
  const stage = (rule.nodes.length - 1) >> 1;
  const stateAt = (i: number): Instant => {
    const state = instants[i].state.slice();
    space.prescribe(instants[i].time, state);
    return { ...instants[i], state };
  };
  const mean = (flat: Float64Array): Float64Array =>
    stagesOf(flat, space.size).reduce((sum, each) => addScaled(sum, 1 / step.size, each), new Float64Array(space.size));
  const ofKind = (isIntegral: boolean): Float64Array =>
    slopes.map((slope, r) =>
      (reductions[r].time === undefined) === isIntegral && weightIn(reductions[r], step, rule, rule.nodes.length - 1)
        ? slope
        : 0,
    );
  const errors = space
    .dataErrors(stateAt(stage), mean(adjoint.weights), mean(adjoint.residual()), ofKind(true))
    .map((error) => error * step.size);
  const none = new Float64Array(space.size);
  return isZero(ofKind(false))
    ? errors
    : addScaled(errors, 1, space.dataErrors(stateAt(rule.nodes.length - 1), none, none, ofKind(false)));
}

/** The errors of the data cost several residuals, so one step stands for some like it before it. */
export class DataSampler {
  private covered = Infinity;
  private isSlight = false;

  constructor(
    private readonly run: Run,
    private readonly steps: readonly Step[],
  ) {}

  /** For how many steps this one stands, going back no further than `first`; 0 if a later one has stood for it. */
  next(index: number, first: number): number {
    const { steps } = this;
    if (index >= this.covered) return 0;
    const most = steps[index].closes || (this.run.moves && !this.isSlight) ? 1 : STRIDE;
    const isLike = (m: number): boolean => m >= first && !steps[m].closes && steps[m].size === steps[index].size;
    for (this.covered = index; index - this.covered + 1 < most && isLike(this.covered - 1);) this.covered--;
    this.isSlight = true;
    return index - this.covered + 1;
  }

  errorsOf(
    slab: Slab,
    step: Step,
    instants: readonly Instant[],
    weighed: Weighed,
    shares: readonly Share[],
  ): Float64Array {
    const errors = dataErrorsOf(this.run, slab, step, instants, weighed);
    this.isSlight &&= total(errors) < SLIGHT * total(shares[0].vertices.map(Math.abs));
    return errors;
  }
}
