import type { Tolerance } from '@x/sparse-grid';
import type { MeshEstimate, RandomProblem } from '@x/stochastic';
import { judgedRun, type JudgedOptions } from '@x/stochastic/internal';
import { ProblemError } from '../errors.js';
import type { UncertainProblem } from '../problem.js';

/** The split projects its error on a tensor grid. */
const MOST_SPLIT_PARAMETERS = 10;

/** What the method lacks in this problem, if anything. */
function needOf({ method = {}, parameters }: UncertainProblem, { centre, mesh }: RandomProblem): string | undefined {
  const { steering, surrogate, rule } = method;
  const inputs = Object.values(parameters);
  if (centre.goalNames.length > 1) return 'a single goal';
  if (steering === 'split') {
    if (inputs.length > MOST_SPLIT_PARAMETERS) return `at most ${MOST_SPLIT_PARAMETERS} parameters`;
    if (surrogate === 'piecewise' && !inputs.every((input) => 'uniform' in input))
      return 'uniform parameters, to halve their ranges';
    return rule && 'Gauss points, so no "method.rule"';
  }
  if (!centre.linear || mesh.shape !== 'triangle') return 'a linear equation on triangles';
  if (centre.fields.some(({ degree, zeroMean }) => degree !== 1 || zeroMean))
    return 'fields with "degree: 1" and no zero mean';
  if (inputs.some((input) => 'normal' in input || 'lognormal' in input)) return 'bounded parameters';
  if (surrogate === 'piecewise') return 'a global surrogate';
  return rule && rule !== 'leja' && rule !== 'clenshaw-curtis' ? 'the rule "clenshaw-curtis" or "leja"' : undefined;
}

/** The run of a paper's method. It does not work towards probabilities, so a second call gives the same. */
export function steeredRun(
  problem: UncertainProblem,
  random: RandomProblem,
  steering: 'products' | 'split',
): (tolerance: Tolerance, run: Pick<JudgedOptions, 'signal' | 'onCycle'>) => Promise<MeshEstimate> {
  const need = needOf(problem, random);
  if (need)
    throw new ProblemError(
      `"${steering}" needs ${need}`,
      { path: ['method', 'steering'] },
      'Remove "method.steering": the default has no such limit.',
    );
  const { rule, surrogate } = problem.method ?? {};
  const choice =
    steering === 'split'
      ? ({ split: { parameters: surrogate === 'piecewise' ? 'worst-boxes' : 'anisotropic' } } as const)
      : ({ products: { rule: rule === 'leja' ? rule : 'clenshaw-curtis' } } as const);
  let result: Promise<MeshEstimate> | undefined;
  return (tolerance, run) => (result ??= judgedRun(random, choice, { ...run, tolerance, limits: problem.limits }));
}
