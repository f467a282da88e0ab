import type { CycleFields } from '@x/dwr';
import { Discretisation, nodalFields } from '@x/fem';
import type { Mesh } from '@x/mesh';
import { grow } from '@x/mesh/internal';
import type { Findings } from './estimate/backward.js';
import type { Verdict } from './estimate/verdict.js';
import type { Run } from './run.js';
import type { Trajectory } from './sweep/forward.js';

/** One goal after a cycle. */
export interface TransientGoal {
  /** The best figure known: `discrete` plus `estimate`. */
  readonly value: number;
  /** The promise: the exact value lies within this of `value`. Null if the error was not estimated. */
  readonly error: number | null;
  readonly discrete: number;
  /** The signed estimate of the error of `discrete`, and the same by source. */
  readonly estimate: number | null;
  readonly parts: Readonly<Partial<Record<'space' | 'time' | 'linearisation', number>>>;
  /** With the full estimator: what each of its two residuals gives by itself. */
  readonly estimators?: { readonly primal: number; readonly adjoint: number };
}

/** The functions at one time, as plain data. Indicators are summed over the steps around it. */
export interface Frame extends CycleFields {
  readonly time: number;
  readonly mesh: Mesh;
}

/** What the loop found on one grid in space and time. */
export interface TransientCycle {
  /** Only the last has another status than `running`. If time runs out within a cycle, the one before comes again. */
  readonly status: 'running' | 'converged' | 'limit' | 'unchecked';
  readonly reason?: string;
  /** Over all steps and stages. */
  readonly dofs: number;
  /** Of the largest mesh. */
  readonly cells: number;
  readonly steps: number;
  /** The runs of steps on one mesh. */
  readonly slabs: number;
  readonly factorisations: number;
  readonly newtonSteps?: number;
  /** The most that the stored steps took, in megabytes, and how many steps were solved again to keep to that. */
  readonly memory: { readonly stored: number; readonly recomputed: number };
  readonly goals: Readonly<Record<string, TransientGoal>>;
  /** At the start and at up to 50 later times. */
  frames(): Frame[];
}

export function describeGoal({ method }: Run, { value, discrete, bar, tally, remainder }: Verdict): TransientGoal {
  return {
    value,
    error: bar.error,
    discrete,
    estimate: value - discrete,
    parts: { space: tally.space, time: tally.time, linearisation: remainder },
    ...(method.residual === 'full' && { estimators: { primal: 2 * tally.primal, adjoint: 2 * tally.adjoint } }),
  };
}

/** Holds on to the snapshots only, so that the stored steps can be freed. */
function framesOf(
  { problem, tracks, slabs: { root } }: Run,
  { snapshots }: Pick<Trajectory, 'snapshots'>,
  findings: Findings | undefined,
): () => Frame[] {
  return () => {
    const spaces = new Map<Uint8Array, Discretisation[]>();
    return snapshots.map(({ index, time, depths, state }) => {
      const mesh = spaces.has(depths) ? undefined : grow(root, depths).mesh;
      if (mesh)
        spaces.set(
          depths,
          [0, 1].map((enrichment) => new Discretisation(problem, mesh, { enrichment })),
        );
      const [low, high] = spaces.get(depths) as Discretisation[];
      const stretch = findings?.indicators.stretches.find(({ first }) => first <= Math.max(index, 0));
      const goals = problem.goalNames.flatMap((name, g) => {
        const adjoint = findings?.adjoints.get(index)?.[g] ?? new Float64Array(high.dofs);
        return stretch ? [[name, { adjoint: nodalFields(high, adjoint), indicators: stretch.cells[g] }] as const] : [];
      });
      return {
        time,
        mesh: low.mesh,
        solution: nodalFields(tracks.better ? high : low, state),
        goals: Object.fromEntries(goals),
      };
    });
  };
}

export function describeCycle(
  run: Run,
  trajectory: Trajectory,
  findings: Findings | undefined,
  goals: readonly TransientGoal[],
): Omit<TransientCycle, 'status'> {
  const { steps, dofs, newtonSteps, tape, snapshots } = trajectory;
  return {
    dofs,
    cells: steps.reduce((most, { depths }) => Math.max(most, depths.length), 0),
    steps: steps.length,
    slabs: steps.filter(({ depths }, m) => depths !== steps[m - 1]?.depths).length,
    factorisations: run.slabs.factorisations,
    ...(!run.problem.linear && { newtonSteps }),
    memory: { stored: tape.peak / 1e6, recomputed: tape.recomputed },
    goals: Object.fromEntries(run.problem.goalNames.map((name, g) => [name, goals[g]])),
    frames: framesOf(run, { snapshots }, findings),
  };
}
