import { nodalFields, type NodalField, type Problem } from '@x/fem';
import type { Mesh } from '@x/mesh';
import type { Assessment } from './assess.js';
import type { Split } from './estimate/estimator.js';
import type { Analysis, GoalState } from './goal-state.js';
import { enrichedSpace, type Level } from './level.js';
import type { Driver } from './steer/drivers.js';

/** One goal after a cycle. */
export interface GoalValue {
  /** The best figure known: `discrete` plus `estimate`. */
  readonly value: number;
  /** The promise: the exact value lies within this of `value`. */
  readonly error: number;
  /** J(u_h). */
  readonly discrete: number;
  /** The signed estimate of J(u) - J(u_h). */
  readonly estimate: number;
  /** The estimate by source, and by term. A goal has neither in a cycle that solved only the combined adjoint. */
  readonly parts: { readonly space?: number; readonly iteration?: number; readonly linearisation?: number };
  readonly split?: Split;
  /** With a `localisation` or difference quotients: the sum of their indicators, which hold no signs. */
  readonly bound?: number;
}

/** The sum of the goals whose adjoint steers the mesh. */
export interface CombinedGoal {
  /** One over each goal's tolerance, with the sign of its estimate. */
  readonly weights: Readonly<Record<string, number>>;
  readonly estimate: number;
  readonly split: Split;
}

/** Functions on a cycle's mesh, as plain data. */
export interface CycleFields {
  readonly solution: readonly NodalField[];
  /** Per cell, with discontinuous elements. */
  readonly degrees?: Uint8Array;
  readonly goals: Readonly<
    Record<string, { readonly adjoint: readonly NodalField[]; readonly indicators: Float64Array }>
  >;
}

/** What the loop found on one mesh. */
export interface Cycle {
  readonly mesh: Mesh;
  /** The unknowns of u_h. */
  readonly dofs: number;
  readonly goals: Readonly<Record<string, GoalValue>>;
  /** For a nonlinear problem: those of u_h and of the enriched solution together. */
  readonly newtonSteps?: number;
  /** With discontinuous elements: the lowest and the highest, and the iterations of a Krylov method. */
  readonly degrees?: readonly [lowest: number, highest: number];
  readonly linearIterations?: number;
  /** With the energy or L2 estimator: its figure for the error of u_h, up to an unknown constant. */
  readonly normEstimate?: number;
  readonly combined?: CombinedGoal;
  /** Only the last has another status than `running`. If time runs out within a cycle, the one before comes again. */
  readonly status: 'running' | 'converged' | 'limit';
  /** What ended the run, with the status `limit`. */
  readonly reason?: string;
  fields(): CycleFields;
}

function describeGoal({ value, discrete, bar, analysis }: GoalState, drivers: readonly Driver[]): GoalValue {
  const known = { value, error: bar.error, discrete, estimate: value - discrete };
  if (!analysis) return { ...known, parts: {} };
  const { split } = analysis.estimate;
  const parts = { space: split.primal + split.adjoint, iteration: split.iteration, linearisation: split.remainder };
  return { ...known, parts, split, ...boundOf(analysis, drivers) };
}

function boundOf(analysis: Analysis, drivers: readonly Driver[]): { bound?: number } {
  const bound = drivers.find((driver) => driver.analysis === analysis)?.bound;
  return bound === undefined ? {} : { bound };
}

/** Holds on to vectors only, so that the factorisations of a finished cycle can be freed. */
function fieldsOf(
  problem: Problem,
  mesh: Mesh,
  state: Float64Array,
  { goals, combined }: Assessment,
): () => CycleFields {
  return () => {
    const space = enrichedSpace(problem, mesh);
    const entries = goals.flatMap(({ name, analysis = combined?.analysis }) => {
      if (!analysis) return [];
      const adjoint = nodalFields(space, analysis.estimate.adjoints.improved.adjoint);
      return [[name, { adjoint, indicators: analysis.indicators.perCell }] as const];
    });
    return { solution: nodalFields(space, state), goals: Object.fromEntries(entries) };
  };
}

export function describeCycle(level: Level, assessment: Assessment, drivers: readonly Driver[]): Omit<Cycle, 'status'> {
  const { base, enriched, improved } = level;
  const { problem, mesh, dofs } = base.discretisation;
  const { goals, combined } = assessment;
  const norm = drivers.find((driver) => !driver.analysis);
  const sum = combined?.analysis.estimate;
  return {
    mesh,
    dofs,
    goals: Object.fromEntries(goals.map((goal) => [goal.name, describeGoal(goal, drivers)])),
    ...(!problem.linear && { newtonSteps: base.iterations + (enriched?.iterations ?? 0) }),
    ...(norm && { normEstimate: norm.bound }),
    ...(sum && { combined: { weights: combined.weights, estimate: sum.value - sum.discrete, split: sum.split } }),
    fields: fieldsOf(problem, mesh, improved, assessment),
  };
}
