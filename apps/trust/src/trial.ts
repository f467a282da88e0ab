import { solve, type CycleResult, type Problem, type Result } from '@x/study';
import { readProblemFile } from '@x/study/node';
import { fileURLToPath } from 'node:url';
import type { Case } from './case.js';

/** One run of a case, judged. */
interface Trial {
  readonly result: Result;
  /** True error over error bar, per goal and further known figure. The uncertainty of the known value is not held against the bar. */
  readonly ratios: readonly number[];
  /** The largest such ratio over all cycles, any of which an interrupt would have returned. */
  readonly worstOnTheWay: number;
  /** What is wrong with the run, if anything. */
  readonly fault: string | undefined;
}

export function tolerancesOf({ tightest, loosest = 1e-2 }: Case): number[] {
  const [first, last] = [loosest, tightest].map((tolerance) => Math.round(Math.log10(tolerance)));
  return Array.from({ length: first - last + 1 }, (_, k) => Number(`1e${first - k}`));
}

export const EXAMPLES = fileURLToPath(new URL('../../../examples/', import.meta.url));

export async function problemOf({
  problem,
  goals,
  method,
}: Pick<Case, 'problem' | 'goals' | 'method'>): Promise<Problem> {
  const stated = typeof problem === 'string' ? (await readProblemFile(EXAMPLES + problem)).problem : problem;
  return { ...stated, ...(goals && { goals, probabilities: undefined }), method: { ...stated.method, ...method } };
}

/** True error over bar, of the variance and of each Sobol index that is known. */
function spreadRatios({ variance, sobol = [], uncertainty = 0 }: Case, { goals }: Result): number[] {
  const [goal] = Object.values(goals);
  const indices = Object.values(goal.sobol ?? {}).map(({ first, total }) => [first, total]);
  const ratio = (found: number | undefined, exact: number, bar: number | undefined): number =>
    Math.max(0, Math.abs((found ?? NaN) - exact) - uncertainty) / (bar ?? NaN);
  return [
    ...(variance === undefined ? [] : [ratio(goal.variance, variance, goal.varianceError ?? Infinity)]),
    ...sobol.flatMap((pair, k) => pair.map((exact, kind) => ratio(indices[k][kind], exact, goal.sobolError))),
  ];
}

export async function runTrial(subject: Case, tolerance: number): Promise<Trial> {
  const { exact, uncertainty = 0, reachable = 0 } = subject;
  const result = await solve(await problemOf(subject), { tolerance, directory: EXAMPLES });
  const ratiosOf = ({ goals, parameters }: Pick<CycleResult, 'goals' | 'parameters'>): number[] =>
    Object.entries({ ...parameters, ...goals }).map(([name, { value, error }]) => {
      const miss = Math.max(0, Math.abs(value - exact[name]) - uncertainty);
      return miss === 0 ? 0 : miss / (error ?? NaN);
    });
  const ratios = [...ratiosOf(result), ...spreadRatios(subject, result)];
  const worstOnTheWay = Math.max(...result.cycles.flatMap(ratiosOf));
  const converged = result.status === 'converged';
  let fault: string | undefined;
  if (!ratios.every((ratio) => ratio <= 1)) fault = 'the bar does not hold';
  else if (!(worstOnTheWay <= 1)) fault = 'the bar of an earlier cycle does not hold';
  else if (converged && Object.values(result.goals).some(({ error }) => (error ?? Infinity) > tolerance))
    fault = 'the bar is too wide';
  else if (!converged && tolerance >= reachable) fault = `not converged: ${result.reason}`;
  return { result, ratios, worstOnTheWay, fault };
}
