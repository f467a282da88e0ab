import type { Adjoint } from '@x/dwr/internal';
import type { Jacobian, Solution } from '@x/fem';
import { combination, difference, dot, exactJacobian, largestMagnitude } from '@x/fem/internal';
import type { Calibration } from '../problem.js';
import { Observation } from './observation.js';

const ROUNDING = 1e-13;

/** The measured quantities as functions of the parameters alone, at one solution. One factorisation gives all derivatives. */
export class Reduced {
  readonly observation: Observation;
  private exact: Jacobian | undefined;
  private knownTangents: Float64Array[] | undefined;
  private knownJacobian: number[][] | undefined;

  constructor(
    calibration: Calibration,
    readonly parameters: readonly number[],
    readonly solution: Solution,
  ) {
    this.observation = new Observation(calibration, solution.discretisation, solution.state);
  }

  /** The derivative of the solution by each parameter (Vexler, propositions 2.3.1 and 6.2.1). */
  get tangents(): readonly Float64Array[] {
    const { sensitivity } = this.observation;
    return (this.knownTangents ??= this.units().map((parameters) => {
      const state = sensitivity.prescribedAlong(parameters);
      return difference(state, this.operator.solve(sensitivity.residualAlong({ state, parameters })));
    }));
  }

  /** G, with a row per measurement. */
  get jacobian(): number[][] {
    if (this.knownJacobian) return this.knownJacobian;
    const { observation, tangents } = this;
    const rows = observation.calibration.observed.map((name, i) =>
      observation.sensitivity.goalSlopes(name).map((slope, j) => slope + observation.along(i, tangents[j])),
    );
    // Where symmetry hides a parameter, rounding must not pass for its effect.
    const isHidden = tangents.map((tangent, j) => {
      const size = largestMagnitude(tangent);
      return rows.every((row, i) => Math.abs(row[j]) <= ROUNDING * observation.reach(i) * size);
    });
    return (this.knownJacobian = rows.map((row) => row.map((slope, j) => (isHidden[j] ? 0 : slope))));
  }

  /** The sum of the weights times the Hessians of the measured quantities (proposition 2.3.2). It takes one adjoint. */
  curvature(weights: readonly number[]): number[][] {
    const { observation, tangents } = this;
    const { sensitivity } = observation;
    const { adjoint, adjointResidual } = this.adjoint(observation.gradient(weights));
    const lagrangian = { weights: observation.named(weights), adjoint };
    const rows = this.units().map((parameters, j) => {
      const direction = { state: tangents[j], parameters };
      const byState = sensitivity.secondByState(lagrangian, direction);
      return sensitivity
        .secondByParameters(lagrangian, direction, adjointResidual)
        .map((entry, k) => entry + dot(byState, tangents[k]));
    });
    return rows.map((row, j) => row.map((entry, k) => (entry + rows[k][j]) / 2));
  }

  /** A goal, with its gradient by the state and its total derivative by each parameter (5.3.137). */
  goal(name: string): { value: number; magnitude: number; gradient: Float64Array; slopes: number[] } {
    const { discretisation, state, sensitivity } = this.observation;
    const linearised = discretisation.linearisedGoal(name, state);
    return {
      ...linearised,
      slopes: sensitivity.goalSlopes(name).map((slope, j) => slope + dot(linearised.gradient, this.tangents[j])),
    };
  }

  /** The change of the solution that goes with a change of the parameters. */
  along(change: readonly number[]): Float64Array {
    return combination(this.tangents, change);
  }

  adjoint(load: Float64Array): Adjoint {
    const adjoint = this.operator.solve(load, true);
    return { adjoint, adjointResidual: difference(load, this.operator.apply(adjoint, true)) };
  }

  private get operator(): Jacobian {
    return (this.exact ??= exactJacobian(this.solution));
  }

  private units(): number[][] {
    return this.parameters.map((_, j) => this.parameters.map((__, k) => Number(j === k)));
  }
}
