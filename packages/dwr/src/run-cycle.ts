import { SolveError } from '@x/fem';
import { countDofs, highestDegree } from '@x/fem/internal';
import { cellDiameter, type Mesh, type Refinement } from '@x/mesh';
import { refineUniformly } from '@x/mesh/internal';
import { assessCombined, assessSeparately, type Assessment, type Inputs } from './assess.js';
import { caveatOf } from './caveats.js';
import { vertexSizes } from './cell-sizes.js';
import { describeCycle, type Cycle } from './cycle.js';
import { clock, watch } from './deadline.js';
import { atLimit, whenNoneIsOpen } from './ending.js';
import { estimator } from './estimate/estimator.js';
import { cannotEstimate } from './estimate/indicators.js';
import { extendedEstimator } from './extension.js';
import { isOpen, SMALL_MESH, type GoalState } from './goal-state.js';
import { levelOf, solveLevel, type Level, type NewtonTolerance, type Predecessor } from './level.js';
import type { Method } from './method.js';
import { MOST_CYCLES, type Run } from './run.js';
import { driversOf } from './steer/drivers.js';
import { cellsInMemory, nextMesh, type Strides } from './steer/next-mesh.js';
/** The iteration error may be this share of the discretisation error (Endtmayer, Langer and Wick, algorithm 2). */
const ITERATION_SHARE = 1e-2;

/** What a cycle leaves to the next. It holds no matrix. */
export interface Handover extends Predecessor {
  readonly count: number;
  readonly assessment: Assessment;
  readonly firstDiameters: Float64Array;
  readonly strides: Strides | undefined;
}

const reconstructs = ({ weights = 'enriched' }: Method): boolean => weights !== 'enriched';

/** A nonlinear problem may have no solution on a mesh that is too coarse for it. */
function solveFirstLevel({ problem, method, extension, deadline, mostDofs }: Run, start: Mesh): Level {
  const options = { reconstructs: reconstructs(method) };
  for (let mesh = start; ;) {
    try {
      return extension
        ? levelOf(extension.solve(mesh, undefined, watch(Infinity)), options)
        : solveLevel(problem, mesh, options);
    } catch (error) {
      if (!(error instanceof SolveError && error.kind === 'diverged') || mesh.cellCount > SMALL_MESH / 2) throw error;
      ({ mesh } = refineUniformly(mesh));
      if (clock() > deadline || countDofs(problem, mesh) > mostDofs) throw error;
    }
  }
}

/** u_h is measured against its last estimate. The enriched solution is the answer, and so against the tolerance. */
function newtonToleranceOf({ name, value, discrete, target, bar }: GoalState): NewtonTolerance {
  const enriched = ITERATION_SHARE * Math.min(target, bar.error);
  return { goal: name, base: Math.max(ITERATION_SHARE * Math.abs(value - discrete), enriched), enriched };
}

function solveNextLevel({ problem, method, extension, deadline }: Run, before: Handover): Level {
  const { refinement, assessment } = before;
  const options = { reconstructs: reconstructs(method), beforeStep: watch(deadline) };
  if (extension) return levelOf(extension.solve(refinement.mesh, refinement, options.beforeStep), options);
  const newtonTolerances = method.newton === 'residual' ? undefined : assessment.goals.map(newtonToleranceOf);
  return solveLevel(problem, refinement.mesh, { ...options, predecessor: before, newtonTolerances });
}

function estimatorOf({ extension, rounding, deadline }: Run, level: Level, isFirst: boolean): Inputs['estimate'] {
  if (!extension) return estimator(level, rounding);
  const estimate = extendedEstimator(level, extension.analyse(level, watch(isFirst ? Infinity : deadline)), rounding);
  // Its goals are never combined.
  return (goal) => estimate(goal as string);
}

const splitsACell = ({ parents }: Refinement): boolean => parents.some((parent, cell) => parent === parents[cell + 1]);

/** Solves, estimates and plans the next mesh. Without a handover the run is over. */
export function runCycle(run: Run, first: Mesh, before?: Handover): { cycle: Cycle; handover?: Handover } {
  const { problem, method, toleranceOf, mostDofs } = run;
  const begun = clock();
  const count = (before?.count ?? 0) + 1;
  const level = before ? solveNextLevel(run, before) : solveFirstLevel(run, first);
  const { mesh } = level.higher;
  const degree = 1 + highestDegree(problem);
  const setting = { mesh, sizes: vertexSizes(mesh), degree, oldVertices: before?.refinement.coarsening?.oldVertices };
  const inputs = {
    level,
    setting,
    estimate: estimatorOf(run, level, !before),
    toleranceOf,
    before: before?.assessment,
  };
  const assessment = method.goals === 'combined' ? assessCombined(inputs) : assessSeparately(inputs);
  const lost = assessment.goals.find(({ bar }) => !Number.isFinite(bar.error));
  if (lost) throw cannotEstimate(lost.name);
  const drivers = driversOf(method, level, setting, assessment);
  const endAt = (limit: string): { cycle: Cycle } => {
    const last = assessment.goals.every((goal) => goal.analysis) ? assessment : assessSeparately(inputs, assessment);
    const cycle = describeCycle(level, last, drivers);
    const ending = last.goals.some(isOpen)
      ? atLimit(limit, caveatOf(run, last))
      : whenNoneIsOpen(last.goals, run.unresolved);
    return { cycle: { ...cycle, ...ending } };
  };

  if (count === MOST_CYCLES || !assessment.goals.some(isOpen)) return endAt(`${MOST_CYCLES} cycles`);
  const firstDiameters = Float64Array.from({ length: mesh.cellCount }, (_, cell) =>
    before ? before.firstDiameters[before.refinement.parents[cell]] : cellDiameter(mesh, cell),
  );
  const plan = { problem, method, mostDofs, isFirstMesh: !before, firstDiameters, strides: before?.strides };
  const next = nextMesh(plan, setting, drivers);
  const dofsInMemory = (level.base.discretisation.dofs * cellsInMemory(problem, mesh, method)) / mesh.cellCount;
  if (!next) return endAt(dofsInMemory < mostDofs ? 'the memory' : `${mostDofs} unknowns`);
  const { refinement, strides } = next;
  if (!splitsACell(refinement)) return endAt('the smallest cell size');
  // The first cycle on a small mesh is mostly warm-up, and predicts nothing.
  const growth = !before && mesh.cellCount <= SMALL_MESH ? 0 : refinement.mesh.cellCount / mesh.cellCount;
  if (clock() + growth * (clock() - begun) > run.deadline) return endAt(`${run.mostSeconds} seconds`);
  for (const solution of [level.base, level.enriched]) solution?.jacobian.release();
  return {
    cycle: { ...describeCycle(level, assessment, drivers), status: 'running' },
    handover: { count, mesh, state: level.improved, refinement, assessment, firstDiameters, strides },
  };
}
