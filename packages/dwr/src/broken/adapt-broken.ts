import { SolveError } from '@x/fem';
import { brokenFields, brokenProblem, highestDegree, withFeatures } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import type { Cycle, GoalValue } from '../cycle.js';
import { clock, OutOfTime, watch } from '../deadline.js';
import { atLimit, whenNoneIsOpen } from '../ending.js';
import { cannotEstimate } from '../estimate/indicators.js';
import { isOpen } from '../goal-state.js';
import { isAnisotropic } from '../method.js';
import { MOST_CYCLES, type Run } from '../run.js';
import { brokenEstimator } from './estimate.js';
import { assessBrokenGoal, type BrokenGoalState } from './goal-state.js';
import { solveBrokenLevel, type BrokenLevel, type HpMesh, type LevelOptions } from './level.js';
import { nextStep } from './next-step.js';
/** So many cycles in a row that do not lower a goal's indicators end the run. */
const MOST_IDLE = 12;

function describeGoal({ value, discrete, bar, estimate }: BrokenGoalState): GoalValue {
  const { goalRemainder, ...split } = estimate.split;
  const parts = { space: split.primal + split.adjoint, iteration: split.iteration, linearisation: split.remainder };
  return { value, error: bar.error, discrete, estimate: value - discrete, parts, split: { ...split, goalRemainder } };
}

/** Holds on to vectors only, so that the factorisations of a finished cycle can be freed. */
function describe(
  { base, higher: { space }, improved, adjoints, enriched }: BrokenLevel,
  goals: readonly BrokenGoalState[],
): Omit<Cycle, 'status'> {
  const {
    mesh,
    degrees,
    broken,
    space: { size: dofs },
  } = base.system;
  const linearIterations = base.linearIterations + (enriched?.linearIterations ?? 0);
  return {
    mesh,
    dofs,
    goals: Object.fromEntries(goals.map((goal) => [goal.name, describeGoal(goal)])),
    degrees: [degrees.reduce((a, b) => Math.min(a, b)), degrees.reduce((a, b) => Math.max(a, b))],
    ...(!broken.problem.linear && { newtonSteps: base.steps + (enriched?.steps ?? 0) }),
    ...(linearIterations > 0 && { linearIterations }),
    fields: () => ({
      solution: brokenFields(space, improved),
      degrees,
      goals: Object.fromEntries(
        goals.map(({ name, estimate }, g) => [
          name,
          { adjoint: brokenFields(space, adjoints[g]), indicators: estimate.perCell },
        ]),
      ),
    }),
  };
}

function withStall(goal: BrokenGoalState): BrokenGoalState {
  const sizes = goal.history.map(({ size }) => size);
  const isIdle =
    isOpen(goal) &&
    sizes.length > 2 * MOST_IDLE &&
    Math.min(...sizes.slice(-MOST_IDLE)) > 0.7 * Math.min(...sizes.slice(0, -MOST_IDLE));
  return isIdle
    ? {
        ...goal,
        obstacle: `"${goal.name}" does not settle under refinement; its exact value may be infinite, and its error bar may not hold`,
      }
    : goal;
}

/** The adaptive loop for discontinuous elements. */
export function* adaptBroken(run: Run, start: Mesh): Generator<Cycle, void> {
  const { problem, method, toleranceOf, deadline } = run;
  const first = isAnisotropic(method) ? withFeatures(problem, start) : start;
  const broken = brokenProblem(problem, first, method.linearisation);
  const reconstructs = method.weights === 'patch';
  const targetOf: LevelOptions['targetOf'] = (g, value) => {
    const tolerance = toleranceOf(problem.goalNames[g]);
    return typeof tolerance === 'number' ? tolerance : tolerance.relative * Math.abs(value);
  };
  const solver = method.solver === 'multigrid' ? undefined : method.solver;
  const common = { solver, reconstructs, targetOf: method.newton === 'residual' ? undefined : targetOf };
  const limited = (cycle: Omit<Cycle, 'status'>, what: string): Cycle => ({
    ...cycle,
    ...atLimit(what, run.unresolved),
  });

  let current: HpMesh = {
    mesh: first,
    degrees: new Uint8Array(first.cellCount).fill(highestDegree(problem)),
  };
  let last:
    { cycle: Omit<Cycle, 'status'>; goals: BrokenGoalState[]; predecessor: LevelOptions['predecessor'] } | undefined;
  for (let count = 1; ; count++) {
    const begun = clock();
    let level: BrokenLevel;
    try {
      level = solveBrokenLevel(broken, current, {
        ...common,
        predecessor: last?.predecessor,
        beforeStep: watch(last ? deadline : Infinity),
      });
    } catch (error) {
      if (last && error instanceof OutOfTime) return yield limited(last.cycle, `${run.mostSeconds} seconds`);
      if (last && error instanceof SolveError && error.kind === 'too-large')
        return yield limited(last.cycle, 'the memory');
      throw error;
    }
    const estimateFor = brokenEstimator(level, run.rounding);
    const goals = problem.goalNames.map((name, g) =>
      withStall(
        assessBrokenGoal(name, estimateFor(g), toleranceOf(name), { mesh: current.mesh, reconstructs }, last?.goals[g]),
      ),
    );
    const lost = goals.find(({ bar }) => !Number.isFinite(bar.error));
    if (lost) throw cannotEstimate(lost.name);
    const cycle = describe(level, goals);
    if (!goals.some(isOpen)) return yield { ...cycle, ...whenNoneIsOpen(goals, run.unresolved) };
    const step = count === MOST_CYCLES ? `${MOST_CYCLES} cycles` : nextStep(run, level, goals.filter(isOpen), first);
    if (typeof step === 'string') return yield limited(cycle, step);
    // The first cycle is mostly warm-up.
    const growth = ((last ? 1 : 0.2) * step.dofs) / cycle.dofs;
    if (clock() + growth * (clock() - begun) > deadline) return yield limited(cycle, `${run.mostSeconds} seconds`);
    last = { cycle, goals, predecessor: { space: level.higher.space, state: level.improved, origin: step.origin } };
    current = step;
    yield { ...cycle, status: 'running' };
  }
}
