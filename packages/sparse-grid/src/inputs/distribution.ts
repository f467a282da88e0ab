import { betaMeasure, NORMAL, UNIFORM, type Measure } from './measure.js';

/** One random input; all are independent. `mu` and `sigma` belong to the logarithm, and `range` defaults to [0, 1]. */
export type Distribution =
  | { readonly uniform: readonly [low: number, high: number] }
  | { readonly normal: { readonly mean: number; readonly sd: number } }
  | { readonly lognormal: { readonly mu: number; readonly sigma: number } }
  | {
      readonly beta: {
        readonly alpha: number;
        readonly beta: number;
        readonly range?: readonly [low: number, high: number];
      };
    };

/** An input as a function of its standard variable, in which all polynomials are written. */
export interface Input {
  readonly measure: Measure;
  toValue(standard: number): number;
  toStandard(value: number): number;
  /** The value below which this probability lies, given the standard variable there. It is never an end of the range. */
  draw(probability: number, standard: number): number;
}

function onInterval(measure: Measure, [low, high]: readonly [number, number]): Input {
  const [middle, half] = [(low + high) / 2, (high - low) / 2];
  const step = (end: number): number => Math.max(Math.abs(end) * Number.EPSILON, half * 1e-300);
  const [first, last] = [low + step(low), high - step(high)];
  return {
    measure,
    toValue: (x) => (x <= -1 ? low : x >= 1 ? high : Math.min(last, Math.max(first, middle + half * x))),
    toStandard: (value) => (value - middle) / half,
    draw(probability) {
      const logit = measure.logit?.(probability);
      const isLow = logit === undefined ? probability < 0.5 : logit < 0;
      const share = logit === undefined ? Math.min(probability, 1 - probability) : 1 / (1 + Math.exp(Math.abs(logit)));
      return Math.min(last, Math.max(first, isLow ? low + 2 * half * share : high - 2 * half * share));
    },
  };
}

const fromNormal = (toValue: Input['toValue'], toStandard: Input['toStandard']): Input => ({
  measure: NORMAL,
  toValue,
  toStandard,
  draw: (_, standard) => toValue(standard),
});

const isPositive = (value: number): boolean => value > 0 && Number.isFinite(value);
const isRange = (range: readonly number[]): boolean =>
  Array.isArray(range) && range.length === 2 && range.every(Number.isFinite) && isPositive(range[1] - range[0]);

/** Equal distributions share a measure, and so their nodes. */
export function toInputs(distributions: readonly Distribution[]): Input[] {
  if (!(distributions?.length > 0 && typeof distributions === 'object'))
    throw new RangeError('Give a list of at least one input, such as [{ uniform: [0, 1] }]');
  const betas = new Map([['1 1', UNIFORM]]);
  return distributions.map((given, k): Input => {
    const fault = (need: string): RangeError =>
      new RangeError(`Input ${k} is ${JSON.stringify(given)}, but needs ${need}`);
    const parts: unknown[] = typeof given === 'object' ? Object.values(given ?? {}) : [];
    if (parts.length === 1 && parts[0]) {
      if ('uniform' in given) {
        if (!isRange(given.uniform)) throw fault('[low, high] with low < high');
        return onInterval(UNIFORM, given.uniform);
      }
      if ('normal' in given) {
        const { mean, sd } = given.normal;
        if (!Number.isFinite(mean) || !isPositive(sd)) throw fault('a mean and a positive sd');
        return fromNormal(
          (x) => mean + sd * x,
          (value) => (value - mean) / sd,
        );
      }
      if ('lognormal' in given) {
        const { mu, sigma } = given.lognormal;
        if (!Number.isFinite(mu) || !isPositive(sigma)) throw fault('a mu and a positive sigma');
        return fromNormal(
          (x) => Math.exp(mu + sigma * x),
          (value) => (Math.log(value) - mu) / sigma,
        );
      }
      if ('beta' in given) {
        const { alpha, beta, range = [0, 1] } = given.beta;
        if (!isPositive(alpha) || !isPositive(beta) || !isRange(range))
          throw fault('a positive alpha and beta, and low < high');
        const measure = betas.get(`${alpha} ${beta}`) ?? betaMeasure(alpha, beta);
        betas.set(`${alpha} ${beta}`, measure);
        return onInterval(measure, range);
      }
    }
    throw fault('one of the keys uniform, normal, lognormal and beta');
  });
}

/** A point off the grid, in standard variables and as the model sees it. */
export interface Site {
  readonly standard: Float64Array;
  readonly values: number[];
}

/** From the probability below each value. */
export function siteAt(inputs: readonly Input[], levels: Float64Array): Site {
  const standard = levels.map((level, k) => inputs[k].measure.quantile(level));
  return { standard, values: inputs.map((input, k) => input.draw(levels[k], standard[k])) };
}
