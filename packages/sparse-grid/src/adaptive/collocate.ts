import type { Estimate } from '../estimate.js';
import type { Distribution } from '../inputs/distribution.js';
import { evaluateAll, type Answer, type Model } from '../model.js';
import { checkOptionsGiven, runToEnd, type RunOptions } from '../run.js';
import { AdaptiveGrid } from './adaptive-grid.js';
import type { GridOptions } from './options.js';

export async function* cyclesOf(
  grid: AdaptiveGrid,
  evaluate: (points: number[][]) => Promise<readonly Answer[]>,
): AsyncGenerator<Estimate> {
  while (grid.ask().length > 0) yield grid.tell(await evaluate(grid.ask()));
}

/** The means of a model's outputs to a tolerance, with their variances and a surrogate. */
export async function collocate(
  model: Model,
  inputs: readonly Distribution[],
  options: GridOptions & RunOptions,
): Promise<Estimate> {
  checkOptionsGiven(options);
  const { signal } = options;
  return runToEnd(
    cyclesOf(new AdaptiveGrid(inputs, options), (points) => evaluateAll(model, points, { signal })),
    options,
  );
}
