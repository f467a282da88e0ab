import { nodalFields, type NodalField } from '@x/fem';
import type { Mesh } from '@x/mesh';
import type { GoalState } from './goal-state.js';
import type { Level } from './level.js';

export interface GoalValue {
  /** The best figure known: `discrete` plus `estimate`. */
  readonly value: number;
  /** The promise: the exact value lies within this of `value`. */
  readonly error: number;
  /** J(u_h). */
  readonly discrete: number;
  /** The signed estimate of J(u) - J(u_h), and its parts. */
  readonly estimate: number;
  readonly parts: { readonly space: number; readonly iteration: number; readonly linearisation: number };
}

/** Functions on a cycle's mesh, as plain data. */
export interface CycleFields {
  readonly solution: readonly NodalField[];
  readonly goals: Readonly<
    Record<string, { readonly adjoint: readonly NodalField[]; readonly indicators: Float64Array }>
  >;
}

export interface Cycle {
  readonly mesh: Mesh;
  /** The unknowns of u_h. */
  readonly dofs: number;
  readonly goals: Readonly<Record<string, GoalValue>>;
  /** Only the last has another status than `running`. If time runs out within a cycle, the one before comes again. */
  readonly status: 'running' | 'converged' | 'limit';
  /** What ended the run, with the status `limit`. */
  readonly reason?: string;
  fields(): CycleFields;
}

export function describeCycle({ base, enriched }: Level, goals: readonly GoalState[]): Omit<Cycle, 'status'> {
  const { discretisation, state } = enriched;
  const byName = <T>(entry: (goal: GoalState) => T): Record<string, T> =>
    Object.fromEntries(goals.map((goal) => [goal.name, entry(goal)]));
  return {
    mesh: discretisation.mesh,
    dofs: base.discretisation.dofs,
    goals: byName(({ estimate: { value, discrete, parts }, bar }) => ({
      value,
      error: bar.error,
      discrete,
      estimate: value - discrete,
      parts,
    })),
    fields: () => ({
      solution: nodalFields(discretisation, state),
      goals: byName((goal) => ({
        adjoint: nodalFields(discretisation, goal.estimate.adjoint),
        indicators: goal.indicators.perCell,
      })),
    }),
  };
}
