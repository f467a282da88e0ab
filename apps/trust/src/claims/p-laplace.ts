import { solve, type CycleResult, type Result } from '@x/study';
import type { Claim } from '../claim.js';
import { problemOf } from '../trial.js';

// The two experiments of Endtmayer, Langer and Wick.

const errorOf = ({ goals }: Pick<CycleResult, 'goals'>): number => Math.abs(goals.tip.discrete);

/** The least-squares slope of log(error) over log(unknowns). */
function rateOf(cycles: readonly CycleResult[]): number {
  const mean = (of: (x: number, y: number) => number): number =>
    cycles.reduce((sum, cycle) => sum + of(Math.log(cycle.dofs), Math.log(errorOf(cycle))), 0) / cycles.length;
  return (mean((x, y) => x * y) - mean((x) => x) * mean((_, y) => y)) / (mean((x) => x * x) - mean((x) => x) ** 2);
}

export const CONE_TIP: Claim = {
  name: 'cone-tip',
  async *findings() {
    const problem = await problemOf({ problem: 'cone-tip.yaml' });
    const { cycles } = await solve({ ...problem, tolerance: 1e-7, limits: { dofs: 60_000, seconds: 1e6 } });
    const worst = Math.max(...cycles.map(({ goals: { tip } }) => Math.abs(tip.value) / (tip.error ?? NaN)));
    yield {
      statement: 'the bar holds on every cycle',
      measured: `error/bar up to ${worst.toFixed(3)}`,
      holds: worst <= 1,
    };

    const fine = cycles.filter(({ dofs }) => dofs >= 30_000);
    const ratios = fine.map(({ goals: { tip } }) =>
      [tip.estimate, tip.parts.space].map((part) => (part ?? NaN) / -tip.discrete),
    );
    yield {
      statement: 'from 30,000 unknowns on, the effectivity and that of the residuals alone lie within 0.95 to 1.05',
      measured: ratios
        .map((pair, k) => `${pair.map((ratio) => ratio.toFixed(3)).join(' and ')} at ${fine[k].dofs}`)
        .join(', '),
      holds: fine.length > 1 && ratios.flat().every((ratio) => Math.abs(ratio - 1) <= 0.05),
    };

    const rate = rateOf(cycles.filter(({ dofs }) => dofs >= 1000));
    yield {
      statement: 'the error falls like 1/unknowns',
      measured: `power ${rate.toFixed(2)}`,
      holds: Math.abs(rate + 1) <= 0.1,
    };

    const uniform = await solve({
      ...problem,
      mesh: { ...problem.mesh, divisions: [1024, 1024] },
      // The exact solution only shortens Newton's way to the discrete one.
      fields: { u: { test: 'v', degree: 1, initial: 'exact' } },
      method: { cells: 'quadrilaterals', estimator: 'none' },
    });
    const match = cycles.find((_, k) => cycles.slice(k).every((later) => errorOf(later) <= errorOf(uniform)));
    yield {
      statement: 'under 10,000 unknowns match a uniform million',
      measured: `${errorOf(uniform).toExponential(2)} with ${uniform.cycles[0].dofs}, and ${match && errorOf(match).toExponential(2)} with ${match?.dofs}`,
      holds: match !== undefined && match.dofs < 10_000,
    };
  },
};

/** From an independent computation, each with half a unit of its last sure digit. */
const FOUR_VALUES: Readonly<Record<string, readonly [value: number, uncertainty: number]>> = {
  product: [1.347266, 5e-7],
  deviation: [38.6002, 5e-5],
  middle: [0.3200049, 5e-7],
  point: [0.3555444, 5e-7],
};

const stepsOf = ({ cycles }: Result): number => cycles.reduce((sum, { newtonSteps = 0 }) => sum + newtonSteps, 0);

export const FOUR_GOALS: Claim = {
  name: 'four-goals',
  async *findings() {
    const problem = await problemOf({ problem: 'four-goals.yaml' });
    const result = await solve(problem);
    const overBar = (gapOf: (name: string, value: number) => number): number =>
      Math.max(...Object.entries(result.goals).map(([name, { value, error }]) => gapOf(name, value) / (error ?? NaN)));
    const worst = overBar((name, value) => Math.abs(value - FOUR_VALUES[name][0]) - FOUR_VALUES[name][1]);
    yield {
      statement: 'all lie inside their bars at 0.02%',
      measured: `${result.status}, error/bar up to ${worst.toFixed(3)}, ${result.cycles.at(-1)?.dofs} unknowns, ${result.seconds.toFixed(1)} s`,
      holds: result.status === 'converged' && worst <= 1,
    };

    const strict = await solve({ ...problem, method: { newton: 'residual' } });
    const moved = overBar((name, value) => Math.abs(value - strict.goals[name].value));
    yield {
      statement: "stopping Newton's method by the goals saves steps, and moves no goal by more than its bar",
      measured: `${stepsOf(result)} steps for ${stepsOf(strict)}, moved by up to ${moved.toExponential(1)} of a bar`,
      holds: stepsOf(result) < stepsOf(strict) && moved <= 1,
    };
  },
};
