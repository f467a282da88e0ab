import { AdaptiveGrid } from '../adaptive/adaptive-grid.js';
import type { GridOptions } from '../adaptive/options.js';
import type { Estimate } from '../estimate.js';
import type { Distribution } from '../inputs/distribution.js';
import type { Model } from '../model.js';
import { checkOptionsGiven, runToEnd, type RunOptions } from '../run.js';
import { Ladder } from './ladder.js';
import { multilevel, singleLevel, type Level } from './levels.js';
import { runPilot, scaleLadder } from './pilot.js';

/** How a model's error and work depend on its tolerance, and the grid's error on its samples. */
export interface Constants {
  /** The model's error over the tolerance that it was given. */
  readonly errorFactor: number;
  /** A sample's work grows like this power of one over the tolerance. Without reports of work it is taken as 1. */
  readonly workRate: number;
  /** The grid's error falls like this power of its samples. A single level does not need it. */
  readonly gridRate?: number;
}

/** The options of `collocateLevels`. */
export interface LevelOptions extends GridOptions {
  /** Default 1. */
  readonly levels?: number;
  /** The ratio of the model's tolerances on neighbouring levels. Default 0.25. */
  readonly reduction?: number;
  /** About the tolerance that the model will need. By default it is taken to be in the units of the outputs. */
  readonly start?: number;
  /** What is left out is estimated from pilot samples. */
  readonly constants?: Partial<Constants>;
}

/** The result of `collocateLevels`. */
export interface LevelEstimate extends Estimate {
  /** From the coarsest on. */
  readonly levels: readonly Level[];
  readonly constants: Constants;
  /** The sum of what the model reports, pilot samples included. */
  readonly work: number | undefined;
}

/** How often the model's tolerance is tightened when the pilot samples prove too hopeful. */
const MOST_PASSES = 4;

async function* levelCycles(
  model: Model,
  inputs: readonly Distribution[],
  given: LevelOptions & RunOptions,
): AsyncGenerator<LevelEstimate> {
  const { levels = 1, reduction = 0.25, constants = {} } = given;
  if (!(Number.isInteger(levels) && levels > 0)) throw new RangeError(`The number of levels cannot be ${levels}`);
  if (!(reduction > 0 && reduction < 1))
    throw new RangeError(`The reduction lies between 0 and 1, so it cannot be ${reduction}`);
  for (const [name, value] of Object.entries({ start: given.start, ...constants })) {
    if (value !== undefined && !(value > 0 && value < Infinity))
      throw new RangeError(`"${name}" must be a positive number, not ${value}`);
  }
  const options = { ...given, probes: given.probes ?? (levels > 1 ? 16 : 32) };
  // Every level asks for these points again: the centre, and two scattered ones.
  const firstPoints = new AdaptiveGrid(inputs, options).ask();
  const tightest = Math.min(
    ...[given.tolerance].flat().map((entry) => (typeof entry === 'number' ? entry : entry.relative)),
  );
  if (tightest === Infinity) throw new RangeError('At least one output needs a finite tolerance');
  const ladder = new Ladder(model, given.start ?? tightest / 2, reduction, given.signal);
  const pilotPoints = [firstPoints[0], ...firstPoints.slice(-2)];
  if (given.start === undefined) await scaleLadder(ladder, pilotPoints, given.tolerance);
  const pilot = await runPilot(ladder, pilotPoints, given.tolerance, constants.errorFactor);
  const workRate = constants.workRate ?? pilot.workRate ?? 1;
  const setting = { inputs, options, ladder, pilot, workRate, gridRate: constants.gridRate };
  const errorFactor = Math.max(...pilot.errorFactors.filter((_, o) => [given.tolerance].flat()[o] !== Infinity));

  let earlier: Estimate | undefined;
  for (let pass = 1; ; pass++) {
    const rung = pilot.rung + pass - 1;
    for await (const { isModelTooCoarse, gridRate, ...estimate } of levels > 1
      ? multilevel(setting, rung, levels)
      : singleLevel(setting, rung)) {
      const hasGained = estimate.outputs.some(
        ({ modelError }, o) => modelError < 0.9 * (earlier?.outputs[o].modelError ?? Infinity),
      );
      const goesOn = estimate.status === 'limit' && isModelTooCoarse && hasGained && pass < MOST_PASSES;
      if (goesOn) earlier = estimate;
      yield {
        ...estimate,
        ...(goesOn && { status: 'running', reason: undefined }),
        samples: ladder.samples,
        work: ladder.work,
        constants: { errorFactor, workRate, gridRate },
      };
    }
  }
}

/**
 * Collocation for a model that solves each sample to an absolute tolerance, on one level or several. The bars cover the
 * model's error too.
 */
export async function collocateLevels(
  model: Model,
  inputs: readonly Distribution[],
  options: LevelOptions & RunOptions,
): Promise<LevelEstimate> {
  checkOptionsGiven(options);
  return runToEnd(levelCycles(model, inputs, options), options);
}
