import { widthOf } from '../chaos/expansion.js';
import { toInputs, type Distribution, type Input } from '../inputs/distribution.js';
import { allowedError, checkTolerances, type Tolerance } from '../tolerance.js';
import { Draws, type Observed, type Quantity } from './draws.js';
import { Evaluator, momentsOf, type Piece } from './pieces.js';
import { sobolBySampling, sobolFromCoefficients, type SobolIndices } from './sobol-indices.js';
import { densityOf, probabilityOf, quantilesOf, type Bounded, type Density, type Probability } from './statistics.js';
import { restore, store, type Content, type StoredSurrogate } from './storage.js';

/** For the statistics that are found by sampling the surrogate. */
export interface DrawOptions {
  /** The most points at which the surrogate is sampled. A large surrogate gets fewer, which keeps a call to seconds. */
  readonly draws?: number;
}

/** Draws times terms. */
const [USUAL_WORK, MOST_WORK] = [3e8, 3e9];
const wholeDraws = (draws: number): number => 2 ** Math.floor(Math.log2(Math.max(draws, 256)));

/** The model's own answers also win if the two contradict each other. */
const isBetter = (observed: Bounded, fitted: Bounded): boolean =>
  observed.error < fitted.error || Math.abs(observed.value - fitted.value) > observed.error + fitted.error;

/** A polynomial chaos in orthonormal polynomials that stands in for a model, perhaps in several pieces. */
export class Surrogate {
  readonly inputs: readonly Distribution[];
  /** Of each output. */
  readonly mean: readonly number[];
  readonly variance: readonly number[];
  /** @internal */
  readonly pieces: readonly Piece[];
  private readonly observed: Observed | undefined;
  private readonly variables: readonly Input[];
  private readonly evaluator: Evaluator;
  private readonly standard: Float64Array;
  private readonly outputs: Float64Array;

  private constructor({ distributions, pieces, observed }: Content) {
    this.variables = toInputs(distributions);
    this.inputs = distributions;
    this.pieces = pieces;
    this.observed = observed;
    ({ mean: this.mean, variance: this.variance } = momentsOf(pieces));
    this.evaluator = new Evaluator(pieces, this.variables);
    this.standard = new Float64Array(distributions.length);
    this.outputs = new Float64Array(widthOf(pieces[0]));
  }

  /** @internal */
  static of(distributions: readonly Distribution[], pieces: readonly Piece[], observed?: Observed): Surrogate {
    return new Surrogate({ distributions, pieces, observed });
  }

  /** Takes what `JSON.parse` makes of `JSON.stringify(surrogate)`. */
  static fromJSON(data: unknown): Surrogate {
    return new Surrogate(restore(data));
  }

  toJSON(): StoredSurrogate {
    return store({ distributions: this.inputs, pieces: this.pieces, observed: this.observed });
  }

  /** The outputs at these values of the inputs. */
  evaluate(point: ArrayLike<number>): number[] {
    const { variables, standard, outputs } = this;
    if (point.length !== standard.length)
      throw new RangeError(`The point has ${point.length} values, but there are ${standard.length} inputs`);
    for (let k = 0; k < standard.length; k++) standard[k] = variables[k].toStandard(point[k]);
    this.evaluator.evaluate(standard, outputs);
    return outputs.length === 1 ? [outputs[0]] : Array.from(outputs);
  }

  private checked(output: number): number {
    if (this.mean[output] === undefined)
      throw new RangeError(`There is no output ${output}; they are ${this.mean.length}, counted from 0`);
    return output;
  }

  /** The surrogate of some outputs, in this order. */
  select(outputs: readonly number[]): Surrogate {
    const width = this.mean.length;
    const kept = outputs.map((output) => this.checked(output));
    const columns = (table: Float64Array): Float64Array =>
      new Float64Array((table.length / width) * kept.length).map(
        (_, k) => table[Math.floor(k / kept.length) * width + kept[k % kept.length]],
      );
    const pieces = this.pieces.map(({ coefficients, frontier, band, atoms, ...rest }) => ({
      ...rest,
      coefficients: columns(coefficients),
      frontier: frontier && columns(frontier),
      atoms: atoms && kept.map((output) => atoms[output]),
      band: band && kept.map((output) => band[output]),
    }));
    const { observed } = this;
    const hasAny = observed && kept.length > 0;
    return Surrogate.of(
      this.inputs,
      pieces,
      hasAny ? { table: columns(observed.table), errors: kept.map((output) => observed.errors[output]) } : undefined,
    );
  }

  /** @internal With so much more error in each output. */
  widened(errors: readonly number[]): Surrogate {
    const { inputs, pieces, observed } = this;
    const added = (own: readonly number[] | undefined): number[] => errors.map((error, o) => error + (own?.[o] ?? 0));
    return Surrogate.of(
      inputs,
      pieces.map((piece) => ({ ...piece, band: added(piece.band) })),
      observed && { ...observed, errors: added(observed.errors) },
    );
  }

  /** The coefficient of each product of orthonormal polynomials, by its degree in each input. */
  terms(output = 0): { degrees: number[]; coefficient: number }[] {
    if (this.pieces.length > 1) throw new RangeError('A surrogate in several pieces has no single list of terms');
    const [{ parents, directions, degrees, coefficients }] = this.pieces;
    const lists: number[][] = [];
    return Array.from(parents, (parent, t) => {
      lists.push(t === 0 ? this.inputs.map(() => 0) : lists[parent].with(directions[t], degrees[t]));
      return { degrees: lists[t], coefficient: coefficients[t * this.mean.length + this.checked(output)] };
    });
  }

  /** Of an output, or by sampling, of a function of the outputs and the inputs' values. */
  sobol(of: number | Quantity = 0, { draws = 2 ** 16 }: DrawOptions = {}): SobolIndices {
    const { pieces, variables, evaluator } = this;
    if (typeof of === 'number' && pieces.length === 1)
      return sobolFromCoefficients(pieces[0], variables.length, of, this.variance[this.checked(of)]);
    if (typeof of === 'number' && variables.length === 1) {
      const share = this.variance[this.checked(of)] > 0 ? 1 : 0;
      return { first: [share], total: [share], error: 0 };
    }
    return sobolBySampling(evaluator, variables, this.mean.length, this.quantityOf(of), wholeDraws(draws));
  }

  private quantityOf(of: number | Quantity): Quantity {
    if (typeof of !== 'number') return of;
    this.checked(of);
    return (outputs) => outputs[of];
  }

  /** Draws from the polynomials, and from the model's own answers if a rough model left them. */
  private sources(of: number | Quantity, { draws }: DrawOptions, usual = 2 ** 17): Draws[] {
    const { variables, observed } = this;
    const width = this.mean.length;
    const quantity = this.quantityOf(of);
    const work = this.pieces[0].coefficients.length + 10 * variables.length + 20;
    const most = wholeDraws(Math.min(draws ?? usual, Math.max((draws ? MOST_WORK : USUAL_WORK) / work, 4096)));
    const polynomial = new Draws(variables, width, this.evaluator, quantity, most);
    return observed
      ? [polynomial, new Draws(variables, width, observed, quantity, observed.table.length / width)]
      : [polynomial];
  }

  /** The probability of an event, sampled until the error meets the tolerance (default 0.0001) or cannot. */
  probability(
    event: (outputs: Float64Array, point: Float64Array) => boolean,
    options: DrawOptions & { readonly tolerance?: Tolerance } = {},
  ): Probability {
    const { tolerance = 1e-4 } = options;
    checkTolerances(tolerance);
    const [first, second = first] = this.sources(
      (outputs, point) => (event(outputs, point) ? 1 : 0),
      options,
      Infinity,
    ).map((draws) => probabilityOf(draws, (value) => allowedError(tolerance, value)));
    return isBetter(second, first) ? { ...second, surrogateError: second.error } : first;
  }

  /** Of an output, or of a function of the outputs and the inputs' values. */
  quantiles(levels: readonly number[], of: number | Quantity = 0, options: DrawOptions = {}): Bounded[] {
    if (!levels.every((level) => level > 0 && level < 1))
      throw new RangeError('The level of a quantile lies between 0 and 1');
    const [first, second = first] = this.sources(of, options).map((draws) => quantilesOf(draws, levels));
    return first.map((fitted, k) => {
      const { value, error } = second[k];
      // Too far out for a bar of their own, the answers still beat a polynomial that overshoots.
      if (error === Infinity) return { value, error: fitted.error + Math.abs(value - fitted.value) };
      return isBetter(second[k], fitted) ? second[k] : fitted;
    });
  }

  /** A kernel estimate of the density at evenly spaced values, by default 201. */
  density(
    of: number | Quantity = 0,
    options: DrawOptions & { readonly points?: number; readonly bandwidth?: number } = {},
  ): Density {
    const { points = 201, bandwidth } = options;
    if (!(Number.isInteger(points) && points > 1 && (bandwidth ?? 1) > 0))
      throw new RangeError('A density needs at least 2 points and a positive bandwidth');
    const [first, second = first] = this.sources(of, options);
    return densityOf(second, points, bandwidth);
  }
}
