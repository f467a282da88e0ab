import { Discretisation, solveDiscrete } from '@x/fem';
import { dot } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { projection, type Distribution, type IndexSet, type Surrogate } from '@x/sparse-grid';
import { LagrangeBasis } from '../lagrange-basis.js';
import type { RandomProblem } from '../random-problem.js';
import { atSample } from '../sample-error.js';

/** A part of the parameters' range, with the surrogates on it. */
export interface Box {
  readonly inputs: readonly Distribution[];
  readonly probability: number;
  readonly solves: number;
  /** The goal of the solution's surrogate, the estimate of its error (Bryant et al., 5.12), and their sum. */
  readonly surrogate: Surrogate;
  readonly physicalMean: number;
  /** Mean squares within the box: of that estimate, and of its parts (6.6 and 6.8). */
  readonly squares: { readonly total: number; readonly physical: number; readonly stochastic: number };
}

export interface Setting {
  readonly problem: RandomProblem;
  readonly goal: string;
  readonly mesh: Mesh;
  /** Of the solution and the adjoint, and the higher ones of the error. */
  readonly degrees: IndexSet;
  readonly errorDegrees: IndexSet;
}

/** The goal of a state of the enriched space, and its error by the adjoint. Dirichlet values that the state misses count too. */
function goalAndError(higher: Discretisation, goal: string, state: Float64Array, adjoint: Float64Array): number[] {
  const [lifted, value] = [higher.withDirichletValues(state), higher.goal(goal, state)];
  const lift = lifted.every((entry, dof) => entry === state[dof]) ? 0 : higher.goal(goal, lifted) - value;
  return [value, lift - dot(higher.residual(lifted), adjoint)];
}

const meanSquare = ({ mean, variance }: Surrogate, output: number): number => mean[output] ** 2 + variance[output];

export function expandOn(
  { problem, goal, mesh, degrees, errorDegrees }: Setting,
  inputs: readonly Distribution[],
  probability: number,
): Box {
  const higherAt = (values: readonly number[]): Discretisation =>
    new Discretisation(problem.at(values), mesh, { enrichment: 1 });
  const basis = new LagrangeBasis(projection(inputs, degrees, { quadrature: 'tensor' }));
  let last: Float64Array | undefined;
  const samples = basis.design.points.map((values) =>
    atSample(problem, values, () => {
      const higher = higherAt(values);
      const lower = new Discretisation(higher.problem, mesh, { quadratureEnrichment: 1 });
      last = solveDiscrete(lower, last && !higher.problem.linear ? { state: last } : undefined).state;
      const state = higher.interpolate(lower, last);
      const adjoint = higher.jacobian(state).solve(higher.linearisedGoal(goal, state).gradient, true);
      return { state, adjoint, error: goalAndError(higher, goal, state, adjoint)[1] };
    }),
  );
  const physical = basis.design.surrogate(samples.map(({ error }) => error));
  const [states, adjoints] = [samples.map(({ state }) => state), samples.map(({ adjoint }) => adjoint)];
  const finer = projection(inputs, errorDegrees, { quadrature: 'tensor' });
  const all = finer.surrogate(
    finer.points.map((values) =>
      atSample(problem, values, () => {
        const [value, error] = goalAndError(
          higherAt(values),
          goal,
          basis.evaluate(states, values),
          basis.evaluate(adjoints, values),
        );
        return [value, error, value + error, error - physical.evaluate(values)[0]];
      }),
    ),
  );
  const squares = { total: meanSquare(all, 1), physical: meanSquare(physical, 0), stochastic: meanSquare(all, 3) };
  return {
    inputs,
    probability,
    solves: samples.length,
    surrogate: all.select([0, 1, 2]),
    physicalMean: physical.mean[0],
    squares,
  };
}
