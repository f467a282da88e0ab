import { solve, type CycleResult } from '@x/study';
import { fourGoals, fourGoalsAsInThePaper } from './problems.js';
import { FOUR_GOALS } from './references.js';

const NAMES = Object.keys(FOUR_GOALS);

function row({ dofs, goals, combined }: CycleResult): string[] {
  const errors = NAMES.map((name) => FOUR_GOALS[name] - goals[name].discrete);
  const relative = errors.map((error, k) => Math.abs(error / FOUR_GOALS[NAMES[k]]).toExponential(2));
  if (!combined) return [String(dofs), ...relative];
  const { weights, estimate, split } = combined;
  const error = NAMES.reduce((sum, name, k) => sum + weights[name] * errors[k], 0);
  const shares = [estimate, split.primal + split.adjoint, 2 * split.primal, 2 * split.adjoint, split.remainder];
  return [String(dofs), ...relative, ...shares.map((share) => (share / error).toFixed(3))];
}

export async function combinedGoal(dofs: number, refine: 'h' | 'uniform'): Promise<string[][]> {
  const { cycles } = await solve(await fourGoalsAsInThePaper(dofs, refine));
  const shown = refine === 'h' ? cycles.filter((_, k) => (cycles.length - 1 - k) % 3 === 0) : cycles;
  return [['unknowns', ...NAMES, 'I_eff', 'I_eff,γ', 'primal only', 'adjoint only', 'remainder'], ...shown.map(row)];
}

export async function defaultMethod(): Promise<string[][]> {
  const problem = await fourGoals();
  const rows = [];
  for (const newton of ['goal', 'residual'] as const) {
    const { goals, cycles } = await solve({ ...problem, method: { newton } });
    const steps = cycles.reduce((sum, { newtonSteps = 0 }) => sum + newtonSteps, 0);
    const values = NAMES.map((name) => `${goals[name].value.toPrecision(7)} ± ${goals[name].error?.toExponential(0)}`);
    rows.push([`by the ${newton}`, String(steps), String(cycles.at(-1)?.dofs), ...values]);
  }
  return [
    ['Newton stopped', 'steps', 'unknowns', ...NAMES],
    ...rows,
    ['reference', '', '', ...NAMES.map((name) => String(FOUR_GOALS[name]))],
  ];
}
