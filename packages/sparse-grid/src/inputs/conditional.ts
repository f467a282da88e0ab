import { UNIFORM, type Measure, type Recurrence } from './measure.js';

/** A part of an input's range, as the probabilities below its two ends. */
export type Span = readonly [low: number, high: number];

export const MOST_PIECE_DEGREE = 12;
const STEP = 1 / 16;
const STEPS = 52;

/** Stieltjes' procedure on the tanh-sinh rule, which copes with the quantile function's singular ends. */
function discreteRecurrence(measure: Measure, [low, high]: Span): Recurrence {
  const angles = Array.from({ length: 2 * STEPS + 1 }, (_, k) => (k - STEPS) * STEP);
  const nodes = angles.map((t) => measure.quantile(low + (high - low) / (1 + Math.exp(-Math.PI * Math.sinh(t)))));
  const weights = angles.map((t) => Math.cosh(t) / Math.cosh((Math.PI / 2) * Math.sinh(t)) ** 2);
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = (term: (k: number) => number): number =>
    weights.reduce((sum, weight, k) => sum + weight * term(k), 0) / total;
  const [centre, spread] = [0, 1].map(() => new Float64Array(MOST_PIECE_DEGREE + 2));
  let [previous, current] = [nodes.map(() => 0), nodes.map(() => 1)];
  for (let degree = 0; degree <= MOST_PIECE_DEGREE; degree++) {
    centre[degree] = mean((k) => nodes[k] * current[k] ** 2);
    const next = nodes.map((x, k) => (x - centre[degree]) * current[k] - spread[degree] * previous[k]);
    // A part so thin that its nodes coincide keeps finite polynomials.
    spread[degree + 1] = Math.max(Math.sqrt(mean((k) => next[k] ** 2)), 1e-17);
    [previous, current] = [current, next.map((value) => value / spread[degree + 1])];
  }
  return { centre, spread };
}

const known = new WeakMap<Measure, Map<string, Recurrence>>();

/** The orthonormal polynomials of a measure within a span, in the same standard variable. */
export function conditionalRecurrence(measure: Measure, span: Span): Recurrence {
  const [low, high] = span;
  if (low === 0 && high === 1) return measure.recurrence;
  if (measure === UNIFORM) {
    const spread = UNIFORM.recurrence.spread.subarray(0, MOST_PIECE_DEGREE + 2).map((value) => value * (high - low));
    return { centre: spread.map(() => low + high - 1), spread };
  }
  const spans = known.get(measure) ?? new Map<string, Recurrence>();
  const recurrence = spans.get(String(span)) ?? discreteRecurrence(measure, span);
  known.set(measure, spans.set(String(span), recurrence));
  return recurrence;
}
