import { total } from '@x/fem/internal';
import type { Findings } from '../estimate/backward.js';
import type { Verdict } from '../estimate/verdict.js';
import { withHalved } from '../grid/depths.js';
import { halved, type Step } from '../grid/step.js';
import type { Run } from '../run.js';
import type { Need } from './slabs.js';

export function planUniformly(run: Run, steps: readonly Step[]): Need[] {
  return [
    {
      steps: steps.flatMap((step) => halved(step, 1)),
      depths: withHalved(run.slabs.root, steps[0].depths, () => true),
    },
  ];
}

/** The smallest of the largest share of the errors. */
const thresholdOf = (errors: Float64Array, share: number): number =>
  Math.max(Number.MIN_VALUE, errors.toSorted()[errors.length - Math.max(1, Math.ceil(share * errors.length - 1e-9))]);

/** Thiele and Wick, algorithm 2: every step has a mesh of its own. */
export function planByFixedRates(
  run: Run,
  steps: readonly Step[],
  { indicators }: Findings,
  verdicts: readonly Verdict[],
): Need[] {
  const { refineShare = 0.3, stepShare = 0.5, equilibration = 5, indicators: kind } = run.method;
  const weights = verdicts.map(({ isMet, size }) => (isMet ? 0 : 1 / size || 0));
  const combined = (byGoal: readonly Float64Array[]): Float64Array =>
    byGoal[0].map((_, k) => total(weights.map((weight, g) => weight * byGoal[g][k])));
  const [space, time] = (['space', 'time'] as const).map((part) =>
    total(verdicts.map(({ tally }, g) => weights[g] * Math.abs(tally[part]))),
  );
  const refinesTime = kind === 'joint' || equilibration * time >= space;
  const refinesSpace = kind === 'joint' || equilibration * space >= time;
  const hasPatches = run.slabs.root.quadtree?.patches;
  const ofSteps = combined(indicators.steps);
  const stepThreshold = refinesTime ? thresholdOf(ofSteps, stepShare) : Infinity;
  return indicators.stretches.toReversed().map(({ first, depths, cells }) => {
    // The four cells of a patch are split together, so they count together.
    const ofCells = combined(cells).map((error, cell, all) =>
      hasPatches ? total(all.subarray(cell & ~3, (cell | 3) + 1)) : error,
    );
    const threshold = refinesSpace ? thresholdOf(ofCells, refineShare) : Infinity;
    return {
      steps: halved(steps[first], Number(ofSteps[first] >= stepThreshold)),
      depths: withHalved(run.slabs.root, depths, (cell) => ofCells[cell] >= threshold),
    };
  });
}
