import { AdaptiveGrid } from '../adaptive/adaptive-grid.js';
import { cyclesOf } from '../adaptive/collocate.js';
import { DEFAULT_SAMPLES, type GridOptions } from '../adaptive/options.js';
import * as reasons from '../reasons.js';
import type { Estimate } from '../estimate.js';
import type { Distribution } from '../inputs/distribution.js';
import { ErrorTally, type ModelError } from '../model-error.js';
import { allowedError, perOutput } from '../tolerance.js';
import type { Ladder } from './ladder.js';
import { fittedRate, levelShares } from './level-shares.js';
import type { Pilot } from './pilot.js';
import { sumOfLevels } from './sum.js';

/** One level of `collocateLevels`. */
export interface Level {
  /** What the model was asked for. */
  readonly tolerance: number;
  readonly samples: number;
}

/** One pass with a fixed finest rung. */
interface Pass extends Estimate {
  readonly levels: readonly Level[];
  readonly gridRate?: number;
  /** Whether it failed only because the model was asked for too little. */
  readonly isModelTooCoarse: boolean;
}

interface Setting {
  readonly inputs: readonly Distribution[];
  readonly options: GridOptions;
  readonly ladder: Ladder;
  readonly pilot: Pilot;
  readonly workRate: number;
  readonly gridRate: number | undefined;
}

const samplesLeft = ({ options, ladder }: Setting): number =>
  Math.max(1, (options.limits?.samples ?? DEFAULT_SAMPLES) - ladder.samples);

/** Lang et al., Table 1. The grid gets whatever part of the tolerance the model leaves. */
export async function* singleLevel(setting: Setting, rung: number): AsyncGenerator<Pass> {
  const { inputs, options, ladder, pilot } = setting;
  const grid = new AdaptiveGrid(inputs, { ...options, limits: { samples: samplesLeft(setting) } });
  const cycles = cyclesOf(grid, async (points) =>
    (await ladder.outcomes(points, rung)).map((outcome) => ({
      outputs: outcome.outputs,
      errors: pilot.errorsOf(outcome, rung),
    })),
  );
  for await (const estimate of cycles) {
    yield {
      ...estimate,
      levels: [{ tolerance: ladder.tolerance(rung), samples: estimate.samples }],
      isModelTooCoarse: grid.isAtFloor,
    };
  }
}

/** The grid of one level: of the coarsest answers, or of their change from the rung before. */
class LevelGrid {
  readonly grid: AdaptiveGrid;
  private readonly errors = new ErrorTally();

  constructor(
    private readonly setting: Setting,
    readonly rung: number,
    private readonly isCoarsest: boolean,
    tolerance: readonly number[],
    /** Of the samples that are left. */
    share: number,
  ) {
    const { inputs, options } = setting;
    const variance = isCoarsest && options.variance;
    this.grid = new AdaptiveGrid(inputs, {
      ...options,
      tolerance,
      surrogateTolerance: undefined,
      variance,
      isDifference: !isCoarsest,
      limits: { samples: share * samplesLeft(setting) },
    });
  }

  get modelErrors(): ModelError[] {
    return this.setting.pilot.errorFactors.map((_, o) => this.errors.of(o));
  }

  cycles(): AsyncGenerator<Estimate> {
    const { ladder, pilot } = this.setting;
    return cyclesOf(this.grid, async (points) => {
      const coarse = this.isCoarsest ? undefined : await ladder.outcomes(points, this.rung - 1);
      return (await ladder.outcomes(points, this.rung)).map((outcome, k) => {
        if (k >= points.length - this.grid.askedScattered) this.errors.add(pilot.errorsOf(outcome, this.rung));
        return Array.from(outcome.outputs, (value, o) => value - (coarse?.[k].outputs[o] ?? 0));
      });
    });
  }
}

/** Lang et al., Table 2. What a level leaves of its tolerance goes to those after it. */
export async function* multilevel(setting: Setting, finest: number, count: number): AsyncGenerator<Pass> {
  const { options, ladder, pilot, workRate } = setting;
  const tolerances = perOutput(options.tolerance, pilot.errorFactors.length);
  const rungs = Array.from({ length: count }, (_, k) => finest - count + 1 + k);
  const modelTolerances = rungs.map((rung) => ladder.tolerance(rung));
  const first = tolerances.map((tolerance) => (tolerance === Infinity ? Infinity : modelTolerances[0]));
  const grids = [new LevelGrid(setting, rungs[0], true, first, 0.75)];
  let { gridRate } = setting;
  const soFar = (): Pass => {
    const estimates = grids.map(({ grid }) => grid.estimate as Estimate);
    return {
      ...sumOfLevels(estimates, grids[grids.length - 1].modelErrors),
      status: 'running',
      warnings: estimates[0].warnings,
      samples: ladder.samples,
      levels: estimates.map(({ samples }, k) => ({ tolerance: modelTolerances[k], samples })),
      gridRate,
      isModelTooCoarse: false,
    };
  };

  const history: { samples: number; error: number }[] = [];
  const lead = Math.max(0, first.findIndex(Number.isFinite));
  for await (const { samples, outputs } of grids[0].cycles()) {
    history.push({ samples, error: outputs[lead].error });
    yield soFar();
  }
  gridRate ??= fittedRate(history) ?? 2;
  const { outputs: rough } = soFar();
  const shares = rough.map(({ mean, variance }) =>
    levelShares(
      modelTolerances,
      Math.max(Math.abs(mean), Math.sqrt(variance), modelTolerances[0]),
      workRate,
      gridRate as number,
    ),
  );
  const budgets = rough.map(({ mean, error }, o) => {
    const allowed = allowedError(tolerances[o], Math.max(Math.abs(mean) - error, error / 4, Number.MIN_VALUE));
    return Math.max(allowed - 1.2 * pilot.errorFactors[o] * modelTolerances[count - 1], allowed / 4);
  });
  for (let k = 0; k < count; k++) {
    const tolerance = budgets.map((budget, o) => {
      const spent = grids.slice(0, k).reduce((sum, { grid }) => sum + (grid.estimate?.outputs[o].error ?? 0), 0);
      const rest = shares[o].slice(k).reduce((sum, share) => sum + share);
      return Math.max((budget - spent) / rest, budget) * shares[o][k];
    });
    if (k === 0) grids[0].grid.retarget({ tolerance, surrogateTolerance: options.surrogateTolerance });
    // A difference takes up to two samples.
    else grids.push(new LevelGrid(setting, rungs[k], false, tolerance, 0.5 / (count - k)));
    for await (const { status } of grids[k].cycles()) if (status === 'running' || k < count - 1) yield soFar();
  }

  const pass = soFar();
  const surrogateTolerances = perOutput(options.surrogateTolerance ?? Infinity, tolerances.length);
  const unmet = pass.outputs.findIndex(
    ({ mean, error, variance, surrogateError }, o) =>
      error > allowedError(tolerances[o], mean) ||
      surrogateError > allowedError(surrogateTolerances[o], Math.sqrt(variance)),
  );
  if (unmet < 0) return yield { ...pass, status: 'converged' };
  const { mean, error } = pass.outputs[unmet];
  const names = options.names ?? {};
  const isZero = typeof tolerances[unmet] !== 'number' && Math.abs(mean) <= error;
  const isFull = grids.some(({ grid }) => grid.estimate?.status === 'limit' && !grid.isAtFloor);
  const reason = isZero
    ? reasons.zeroMean(names, unmet)
    : isFull
      ? reasons.levelOutOfSamples(options.limits?.samples ?? DEFAULT_SAMPLES)
      : reasons.belowFloor(names, unmet, true);
  yield { ...pass, status: 'limit', reason, isModelTooCoarse: !isZero && !isFull };
}
