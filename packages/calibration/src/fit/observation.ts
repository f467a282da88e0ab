import type { Discretisation } from '@x/fem';
import { Sensitivity } from '@x/fem/internal';
import type { Calibration } from '../problem.js';

/** A measured quantity at a state. Most look at few unknowns, so only those entries of the gradient are kept. */
interface Reading {
  readonly value: number;
  readonly magnitude: number;
  readonly unknowns: Int32Array;
  readonly slopes: Float64Array;
}

function read(discretisation: Discretisation, name: string, state: Float64Array): Reading {
  const { value, magnitude, gradient } = discretisation.linearisedGoal(name, state);
  const used: number[] = [];
  for (let dof = 0; dof < gradient.length; dof++) if (gradient[dof] !== 0) used.push(dof);
  return { value, magnitude, unknowns: Int32Array.from(used), slopes: Float64Array.from(used, (dof) => gradient[dof]) };
}

/** The observation operator C at one state, with its derivative. */
export class Observation {
  readonly sensitivity: Sensitivity;
  readonly values: readonly number[];
  readonly magnitudes: readonly number[];
  private readonly readings: readonly Reading[];

  constructor(
    readonly calibration: Calibration,
    readonly discretisation: Discretisation,
    readonly state: Float64Array,
  ) {
    this.sensitivity = new Sensitivity(discretisation, state);
    this.readings = calibration.observed.map((name) => read(discretisation, name, state));
    this.values = this.readings.map(({ value }) => value);
    this.magnitudes = this.readings.map(({ magnitude }) => magnitude);
  }

  /** How one measured quantity changes with the state. */
  along(index: number, change: Float64Array): number {
    const { unknowns, slopes } = this.readings[index];
    let sum = 0;
    for (let k = 0; k < unknowns.length; k++) sum += slopes[k] * change[unknowns[k]];
    return sum;
  }

  /** The most that it can change if no unknown changes by more than 1. */
  reach(index: number): number {
    return this.readings[index].slopes.reduce((sum, slope) => sum + Math.abs(slope), 0);
  }

  /** The gradient of a weighted sum of the measured quantities. */
  gradient(weights: readonly number[]): Float64Array {
    const gradient = new Float64Array(this.state.length);
    this.readings.forEach(({ unknowns, slopes }, i) => {
      for (let k = 0; k < unknowns.length; k++) gradient[unknowns[k]] += weights[i] * slopes[k];
    });
    return gradient;
  }

  /** That sum as a goal. */
  named(weights: readonly number[]): Record<string, number> {
    return Object.fromEntries(this.calibration.observed.map((name, i) => [name, weights[i]]));
  }
}
