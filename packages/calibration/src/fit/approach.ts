import { SolveError } from '@x/fem';
import { dot } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { fit, type Evaluation } from '@x/optim';
import type { Calibration } from '../problem.js';
import { CORRECTIONS } from './fit-from.js';
import { startOn } from './fit-on-mesh.js';
import { guardOf, type Guard } from './guard.js';
import { leastSquaresOf } from './least-squares.js';
import { meshFor } from './narrow-data.js';
import type { Reduced } from './reduced.js';

export interface Approached {
  readonly parameters: readonly number[];
  /** Half the weighted sum of squares, or infinite where the equation cannot be solved. */
  readonly cost: number;
}

export interface Budget {
  readonly mostDofs: number;
  readonly isOver: () => boolean;
}

/** Solves that fail are slow, and a fit that meets many is creeping along the edge of what can be solved. */
const MOST_FAILURES = 6;
const ROUGHLY = { tolerance: 1e-4, valueAccuracy: 1e-8, mostIterations: 80, radius: 0.3, corrections: CORRECTIONS };

/** Rough fits, which only look for a place to start. Each solve has a mesh of its own, which follows narrow data as they move. */
export class Approach {
  private readonly guard: Guard;

  constructor(
    private readonly calibration: Calibration,
    private readonly coarse: Mesh,
    private readonly budget: Budget,
  ) {
    this.guard = guardOf(calibration, coarse);
  }

  costAt(parameters: readonly number[]): number {
    const reduced = this.solve(parameters);
    return reduced ? this.residualsOf(reduced).reduce((sum, residual) => sum + residual ** 2 / 2, 0) : Infinity;
  }

  /**
   * With `byFactors` it fits the logarithms, so that signs stay, zeros are held, and a factor of 1000 is a few steps. A
   * valley along which a ratio or a product is constant is then straight.
   */
  from(start: readonly number[], byFactors: boolean): Approached {
    const unknowns = Object.values(this.calibration.parameters);
    const ranges = unknowns.map(({ bounds }) => bounds ?? [-Infinity, Infinity]);
    const sizes = start.map((value) => (byFactors ? value : Math.abs(value) || 1));
    const valuesOf = (steps: readonly number[]): number[] =>
      steps.map((step, j) => {
        const value = byFactors ? start[j] * Math.exp(step) : start[j] + sizes[j] * step;
        return Math.min(ranges[j][1], Math.max(ranges[j][0], value));
      });
    const bounds = ranges.map((range, j): [number, number] => {
      if (sizes[j] === 0) return [0, 0];
      const ends = range.map((end) =>
        byFactors ? Math.log(Math.max(0, end / start[j])) : (end - start[j]) / sizes[j],
      );
      return [Math.min(...ends), Math.max(...ends)];
    });
    const data = this.data();
    let failures = 0;
    const model = (steps: readonly number[]): Evaluation => {
      const parameters = valuesOf(steps);
      const reduced = failures < MOST_FAILURES && this.solve(parameters);
      if (!reduced) {
        failures++;
        return { values: data.map(() => NaN) };
      }
      const rates = byFactors ? parameters : sizes;
      return {
        values: this.weighted(reduced.observation.values, parameters),
        jacobian: () => this.slopesOf(reduced).map((row) => row.map((slope, j) => slope * rates[j])),
      };
    };
    const guess = start.map(() => 0);
    try {
      const found = fit(model, { ...ROUGHLY, guess, bounds, data, scales: start.map(() => 1) });
      return { parameters: valuesOf(found.parameters), cost: found.cost };
    } catch (error) {
      // That is how the optimiser refuses a start at which the model fails.
      if (error instanceof RangeError) return { parameters: start, cost: Infinity };
      throw error;
    }
  }

  /** The best Gauss-Newton step of one parameter alone, however long. It frees a guess that is too tiny to have an effect. */
  leapFrom(start: readonly number[]): Approached {
    const reduced = this.solve(start);
    let best = { parameters: start, cost: Infinity };
    if (!reduced) return best;
    const [rows, residuals] = [this.slopesOf(reduced), this.residualsOf(reduced)];
    for (const [j, { bounds: [low, high] = [-Infinity, Infinity] }] of Object.values(
      this.calibration.parameters,
    ).entries()) {
      const slopes = rows.map((row) => row[j]);
      const value = start[j] - dot(slopes, residuals) / dot(slopes, slopes);
      if (!Number.isFinite(value)) continue;
      const parameters = start.with(j, Math.min(high, Math.max(low, value)));
      const cost = this.costAt(parameters);
      if (cost < best.cost) best = { parameters, cost };
    }
    return best;
  }

  private solve(parameters: readonly number[]): Reduced | undefined {
    const { calibration, coarse, budget } = this;
    if (budget.isOver()) return undefined;
    try {
      const problem = calibration.at(parameters);
      this.guard(problem);
      return startOn(calibration, meshFor(problem, coarse, budget.mostDofs), parameters, { space: {} });
    } catch (error) {
      if (error instanceof SolveError) return undefined;
      throw error;
    }
  }

  /** Priors count as measurements of the parameters, since they are not quadratic in the logarithms. */
  private weighted(values: readonly number[], parameters: readonly number[]): number[] {
    const { sigmas, regularisation } = leastSquaresOf(this.calibration);
    return [
      ...values.map((value, i) => value / (sigmas?.[i] ?? 1)),
      ...parameters.map((value, j) => value * Math.sqrt(regularisation.weight[j])),
    ];
  }

  private data(): number[] {
    const { data, regularisation } = leastSquaresOf(this.calibration);
    return this.weighted(data, regularisation.centre);
  }

  private residualsOf({ observation, parameters }: Reduced): number[] {
    const data = this.data();
    return this.weighted(observation.values, parameters).map((value, i) => value - data[i]);
  }

  private slopesOf({ jacobian }: Reduced): number[][] {
    const { sigmas, regularisation } = leastSquaresOf(this.calibration);
    const { weight } = regularisation;
    return [
      ...jacobian.map((row, i) => row.map((slope) => slope / (sigmas?.[i] ?? 1))),
      ...weight.map((own, j) => weight.map((_, k) => (j === k ? Math.sqrt(own) : 0))),
    ];
  }
}
