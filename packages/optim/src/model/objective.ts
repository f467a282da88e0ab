import { checkLength } from '../checks.js';
import { combine, dot, dotEach, minus, norm, times, transposed, zeros, type Vector, type Vectors } from '../dense.js';
import type { Evaluation, Model } from '../options.js';
import { secondDifferences, slopeOf, type Neighbourhood } from './differences.js';
import { clamp, evaluationOf, messageOf, type Problem } from './problem.js';

/** Of a parameter's size. */
const BESIDE = 1e-7;

export interface Sample {
  parameters: Vector;
  evaluation: Evaluation;
  values: Vector;
  /** Weighted, and followed by those of the regularisation. */
  residuals: Vector;
  cost: number;
}

export interface Point extends Sample {
  /** The columns of the Jacobian of the values, and of the residuals. */
  slopes: Vectors;
  columns: Vectors;
  /** Relative to a column. */
  slopeError: number;
  gradient: Vector;
  /** How far noise and rounding may move each residual. */
  noise: Vector;
}

/** The cost ½ |residuals|² and its derivatives. Where the model fails, they are undefined and `failure` says why. */
export class Objective {
  evaluations = 0;
  failure: string | undefined;
  private lastFailed: { readonly at: Vector; readonly why: string | undefined } | undefined;
  /** The largest size of each parameter so far. */
  readonly sizes: number[];
  private readonly steps: (number | undefined)[] = [];
  private readonly pulled: Vector;
  private lastSlopes: Vectors | undefined;

  constructor(readonly problem: Problem) {
    this.sizes = problem.guess.map(Math.abs);
    this.pulled = problem.pulls.flatMap((pull, j) => (pull ? [j] : []));
  }

  /** Why the model failed at a point that is all but this one, if it did. */
  failureBeside({ parameters }: Sample): string | undefined {
    const { at, why } = this.lastFailed ?? {};
    return at?.every((value, j) => Math.abs(value - parameters[j]) <= BESIDE * this.sizes[j]) ? why : undefined;
  }

  evaluate(parameters: Vector): Sample | undefined {
    const sample = this.attempt(parameters);
    if (!sample) this.lastFailed = { at: parameters, why: this.failure };
    return sample;
  }

  private attempt(parameters: Vector): Sample | undefined {
    this.evaluations++;
    let answer: ReturnType<Model>;
    try {
      answer = this.problem.model([...parameters]);
    } catch (error) {
      return this.fail(messageOf(error));
    }
    return this.sample(parameters, evaluationOf(answer));
  }

  sample(parameters: Vector, evaluation: Evaluation): Sample | undefined {
    const { data, weights, pulls, centre } = this.problem;
    checkLength("The model's values", evaluation.values, data.length);
    const values = Array.from(evaluation.values);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) return this.fail(`values[${bad}] is ${values[bad]}`);
    const residuals = times(minus(values, data), weights);
    for (const j of this.pulled) residuals.push(pulls[j] * (parameters[j] - centre[j]));
    const cost = dot(residuals, residuals) / 2;
    return cost < Infinity ? { parameters, evaluation, values, residuals, cost } : this.fail('the cost overflows');
  }

  linearise(sample: Sample): Point | undefined {
    const { weights, pulls, accuracy, centre, data } = this.problem;
    const { parameters, residuals } = sample;
    const found = sample.evaluation.jacobian
      ? {
          slopes: this.givenSlopes(sample)?.map((slope, j) => this.unlessRoundOff(sample, slope, j)),
          slopeError: accuracy,
        }
      : this.differences(sample);
    const slopes = found?.slopes;
    if (!slopes) return undefined;
    const columns = slopes.map((slope, j) => [
      ...times(slope, weights),
      ...this.pulled.map((k) => (k === j ? pulls[j] : 0)),
    ]);
    const gradient = dotEach(columns, residuals);
    if (!gradient.every(Number.isFinite)) return this.fail('the gradient overflows');
    this.lastSlopes = slopes;
    parameters.forEach((value, j) => (this.sizes[j] = Math.max(this.sizes[j], Math.abs(value))));
    const noise = this.noiseOf(sample).map((entry, i) => weights[i] * (entry + Number.EPSILON * Math.abs(data[i])));
    for (const j of this.pulled)
      noise.push(Number.EPSILON * pulls[j] * (Math.abs(parameters[j]) + Math.abs(centre[j])));
    return { ...sample, slopes, slopeError: found.slopeError, columns, gradient, noise };
  }

  /** What the Hessian of the cost adds to the Gauss-Newton matrix. Entries that cannot be had are zero. */
  curvature(point: Point): Vectors {
    const { evaluation, parameters } = point;
    const weights = times(this.problem.weights, point.residuals);
    const given =
      evaluation.curvature && this.matrix('curvature', parameters.length, () => evaluation.curvature?.(weights));
    const steps = parameters.map((_, j) => 4 * (this.steps[j] ?? 0));
    const rows =
      given ??
      (evaluation.jacobian
        ? parameters.map((_, j) => this.gradientSlope(point, weights, j))
        : secondDifferences(this.around(point), weights, steps));
    return rows.map((row, j) =>
      row.map((entry, k) => (entry + rows[k][j]) / 2).map((x) => (Number.isFinite(x) ? x : 0)),
    );
  }

  /** Scaling would blow up a column that holds only round-off. So a faint one must show in the values, or is zero. */
  private unlessRoundOff({ values, parameters }: Sample, slope: Vector, j: number): Vector {
    const { accuracy, weights } = this.problem;
    const size = (list: Vector): number => norm(times(list, weights));
    const noise = accuracy * size(values);
    const reach = (30 * noise) / size(slope);
    if (!(reach > (Math.abs(parameters[j]) || 1) && reach < Infinity)) return slope;
    const idle = [reach, -reach].every((offset) => {
      const to = clamp(this.problem, j, parameters[j] + offset);
      const moved = to === parameters[j] ? values : this.evaluate(parameters.with(j, to))?.values;
      return moved && size(minus(moved, values)) <= 3 * noise;
    });
    return idle ? zeros(slope.length) : slope;
  }

  private gradientSlope(point: Point, weights: Vector, j: number): Vector {
    const here = point.parameters[j];
    const reach = norm(point.residuals) / norm(point.columns[j]);
    const step = Math.sqrt(this.problem.accuracy) * Math.max(Math.abs(here), Math.min(reach, this.sizes[j] || 1));
    const ends = [step, -step].map((offset) => clamp(this.problem, j, here + offset));
    if (Math.abs(ends[1] - here) > 2 * Math.abs(ends[0] - here)) ends.reverse();
    for (const end of ends.filter((end) => Math.abs(end - here) > 0)) {
      const sample = this.evaluate(point.parameters.with(j, end));
      const slopes = sample && this.givenSlopes(sample);
      if (slopes) return slopes.map((slope, k) => dot(weights, minus(slope, point.slopes[k])) / (end - here));
    }
    return zeros(point.parameters.length);
  }

  /** A value may be the small difference of large terms. Slopes times parameters show the size of those. */
  private noiseOf({ values, parameters }: Sample): number[] {
    const terms = combine(
      this.lastSlopes?.map((slope) => slope.map(Math.abs)) ?? [],
      parameters.map(Math.abs),
      values.length,
    );
    return values.map((value, i) => this.problem.accuracy * Math.abs(value) + Number.EPSILON * terms[i]);
  }

  private around({ parameters, values }: Sample): Neighbourhood {
    return { problem: this.problem, parameters, values, valuesAt: (point) => this.evaluate(point)?.values };
  }

  private differences(sample: Sample): Pick<Point, 'slopes' | 'slopeError'> | undefined {
    const { lower, upper, names } = this.problem;
    const noise = this.noiseOf(sample);
    const slopes = lower.map((): Vector => zeros(noise.length));
    let slopeError = 0;
    for (const j of lower.keys()) {
      if (lower[j] === upper[j]) continue;
      const slope = slopeOf(this.around(sample), j, noise, this.steps[j]);
      if (!slope) return this.fail(this.failure ?? `the bounds of ${names[j]} leave no room for differences`);
      slopes[j] = slope.column;
      this.steps[j] = slope.step;
      if (norm(slope.column)) slopeError = Math.max(slopeError, slope.error);
    }
    return { slopes, slopeError };
  }

  private givenSlopes({ evaluation, values }: Sample): Vectors | undefined {
    const rows = this.matrix('jacobian', values.length, () => evaluation.jacobian?.());
    return rows && transposed(rows);
  }

  private matrix(name: string, height: number, compute: () => Vectors | undefined): Vectors | undefined {
    let rows: Vectors;
    try {
      rows = compute() ?? [];
    } catch (error) {
      return this.fail(messageOf(error));
    }
    checkLength(`The model's ${name}`, rows, height);
    for (const row of rows) checkLength(`Each row of the model's ${name}`, row, this.sizes.length);
    return rows.every((row) => row.every(Number.isFinite))
      ? rows.map((row) => [...row])
      : this.fail(`its ${name} is not finite`);
  }

  private fail(why: string): undefined {
    this.failure = why;
    return undefined;
  }
}
