import { atLimit, clock, OutOfTime, toleranceFor, whenNoneIsOpen } from '@x/dwr/internal';
import { SolveError, type Problem } from '@x/fem';
import { countDofs, evolutionOf, resolveData, timeFeatures, type TimeFeatures } from '@x/fem/internal';
import { refine, type Mesh } from '@x/mesh';
import { describeCycle, describeGoal, type TransientCycle } from './cycle.js';
import { sweepBackward } from './estimate/backward.js';
import { finiteValues, judge, type Verdict } from './estimate/verdict.js';
import { firstSteps } from './grid/first-steps.js';
import { Slabs } from './grid/slab.js';
import { tolerancesAfter, UNCHECKED } from './iteration-tolerances.js';
import { checkTransientMethod, type TransientOptions } from './method.js';
import { gridOf, nextGrid, workOf, type Grid } from './plan/next-grid.js';
import { hasNarrowMovingData } from './plan/slabs.js';
import { tracksOf, type Run } from './run.js';
import { BandGuard } from './sweep/bands.js';
import { sweepForward } from './sweep/forward.js';
import { JumpGuard } from './sweep/jumps.js';
import { RoughnessGuard } from './sweep/roughness.js';
const DEFAULT_LIMITS = { dofs: 1e9, seconds: 300, memory: 500 };
/** On one mesh, by dimension: what the direct solver handles within a few gigabytes. */
const MOST_DOFS_PER_MESH = [300_000, 300_000, 60_000];
const MOST_CYCLES = 60;

function setUp(
  problem: Problem,
  start: Mesh,
  options: TransientOptions,
): { run: Run; features: TimeFeatures; unresolved: string | undefined } {
  const time = evolutionOf(problem);
  checkTransientMethod(options);
  const isChecked = options.estimator !== 'none';
  const reconstructs = (options.weights ?? 'enriched') !== 'enriched';
  const patches = isChecked && reconstructs && start.shape === 'quadrilateral' && !start.quadtree?.patches;
  const coarsest = patches ? refine(start, new Uint8Array(start.cellCount), { patches }).mesh : start;
  const { mesh, unresolved } = isChecked
    ? resolveData(problem, coarsest, MOST_DOFS_PER_MESH[start.dimension - 1])
    : { mesh: start, unresolved: undefined };
  const features = timeFeatures(problem, mesh);
  const run: Run = {
    problem,
    time,
    method: options,
    tracks: tracksOf(problem, options),
    slabs: new Slabs(problem, mesh, isChecked),
    bytes: 1e6 * (options.limits?.memory ?? DEFAULT_LIMITS.memory),
    moves: features.moves,
    isFree: isChecked && options.refine !== 'uniform' && options.marking === undefined,
  };
  return { run, features, unresolved };
}

/**
 * Solves forwards, estimates backwards, and refines the steps and their meshes until every goal's error bar meets its
 * tolerance; and yields each cycle. The mesh must have passed through `fitMesh`. Throws a `SolveError` if a step cannot be solved.
 */
export function* adaptInTime(
  problem: Problem,
  start: Mesh,
  options: TransientOptions = {},
): Generator<TransientCycle, void> {
  const { tolerance, tolerances, limits = {} } = options;
  const { dofs: mostDofs = DEFAULT_LIMITS.dofs, seconds: mostSeconds = DEFAULT_LIMITS.seconds } = limits;
  const deadline = clock() + mostSeconds;
  const { run, features, unresolved } = setUp(problem, start, options);
  const { root, isChecked } = run.slabs;
  const first = firstSteps(
    features,
    new Uint8Array(root.cellCount),
    options.steps,
    run.isFree || options.steps === undefined,
  );
  if (!isChecked) {
    const trajectory = sweepForward(run, first, { ...UNCHECKED, deadline: Infinity });
    const goals = Array.from(finiteValues(run, trajectory.low), (value) => ({
      value,
      error: null,
      discrete: value,
      estimate: null,
      parts: {},
    }));
    return yield { ...describeCycle(run, trajectory, undefined, goals), status: 'unchecked' };
  }

  const wanted = problem.goalNames.map((name) => toleranceFor(name, tolerance, tolerances));
  const watchesData = hasNarrowMovingData(run, first);
  const guards = run.isFree
    ? {
        jumps: new JumpGuard(),
        bands: new BandGuard(features.signals),
        roughness: problem.linear ? undefined : new RoughnessGuard(run),
      }
    : {};
  const { depths } = first[0];
  let grid: Grid = gridOf(
    run,
    run.isFree ? first.map((step) => ({ steps: [step], depths })) : [{ steps: first, depths }],
    watchesData,
  );
  let last: { cycle: Omit<TransientCycle, 'status'>; verdicts: Verdict[] } | undefined;
  for (;;) {
    const begun = clock();
    const caveat = unresolved ?? grid.unresolved;
    const limited = (cycle: Omit<TransientCycle, 'status'>, what: string): TransientCycle => ({
      ...cycle,
      ...atLimit(what, caveat),
    });
    const care = {
      ...tolerancesAfter(last?.verdicts, problem.linear),
      deadline: last ? deadline : Infinity,
      ...guards,
    };
    let trajectory, findings;
    try {
      run.slabs.factorisations = 0;
      trajectory = sweepForward(run, grid.steps, care);
      findings = sweepBackward(run, trajectory, care);
    } catch (error) {
      if (last && error instanceof OutOfTime) return yield limited(last.cycle, `${mostSeconds} seconds`);
      if (last && error instanceof SolveError && error.kind === 'too-large')
        return yield limited(last.cycle, 'the memory');
      throw error;
    }
    const verdicts = judge(run, trajectory, findings, wanted, last?.verdicts);
    const cycle = describeCycle(
      run,
      trajectory,
      findings,
      verdicts.map((verdict) => describeGoal(run, verdict)),
    );
    last = { cycle, verdicts };
    if (verdicts.every(({ isMet, obstacle }) => isMet || obstacle))
      return yield { ...cycle, ...whenNoneIsOpen(verdicts, caveat) };
    if (verdicts[0].history.length === MOST_CYCLES) return yield limited(cycle, `${MOST_CYCLES} cycles`);

    const work = workOf(trajectory.steps);
    // Small grids say little of the speed, since the code is still being compiled.
    const byTime = (Math.max(work, 1e4) * (deadline - clock())) / (clock() - begun);
    const byDofs = (work * mostDofs) / trajectory.dofs;
    const mostPerMesh = MOST_DOFS_PER_MESH[root.dimension - 1];
    const cells = Math.max(4 * root.cellCount, (mostPerMesh * root.cellCount) / countDofs(problem, root));
    const next = nextGrid(
      run,
      trajectory.steps,
      findings,
      verdicts,
      { work: Math.min(byTime, byDofs), cells },
      watchesData,
    );
    const limit =
      3 * cycle.cells > cells
        ? `${mostPerMesh} unknowns on one mesh`
        : byTime < byDofs
          ? `${mostSeconds} seconds`
          : `${mostDofs} unknowns`;
    if (!next) return yield limited(cycle, limit);
    yield { ...cycle, status: 'running' };
    grid = next;
  }
}
