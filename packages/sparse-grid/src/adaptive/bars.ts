import { varianceGap } from '../estimate.js';
import { UNSEEN } from '../sampling/tally.js';
import type { Totals } from './frontier.js';
import { KINDS, MEAN, NORM, VARIANCE } from './sizes.js';
import { POINTWISE_MARGIN, isEarlierBetter, type Deviations, type Survey } from './survey.js';

export interface Moments {
  readonly mean: number;
  readonly error: number;
  readonly variance: number;
  readonly varianceError: number;
}

/** What is known of one output after a cycle. The model's own error is not in these bars. */
export interface Bars {
  /** Of the interpolant, with bars from its frontier. */
  readonly grid: Moments;
  /** With the probes' mean residual added, and bars from their spread. */
  readonly sampled: Moments;
  /** The root mean square of the interpolant's error. */
  readonly rms: number;
  /** The error at a point is taken to be under `band`, plus this share of the frontier's sum there. */
  readonly band: number;
  readonly frontierShare: number;
  /** The part of the grid's bar that no refinement lowers: noise in the samples, and round-off. */
  readonly floor: number;
  /** Whether the probes found more than the frontier accounts for, and in which directions, if that is known. */
  readonly surprised: boolean;
  readonly suspects: readonly number[];
}

interface Evidence {
  readonly mean: number;
  readonly variance: number;
  readonly earlier: Pick<Moments, 'mean' | 'variance'>;
  readonly points: number;
  readonly smooth: boolean;
  /** Whether all inputs are bounded. */
  readonly isBounded: boolean;
  readonly totals: Totals;
  readonly survey: Survey;
  /** Of the frontier's members that depend on a direction. */
  normIn(direction: number): number;
  /** In one sample. */
  readonly noise: number;
  /** In the interpolant. */
  readonly roundOff: number;
}

const NORM_MARGIN = 2;
const OVERRULING = 100;
const FEW_POINTS = 60;

/** Of a polynomial with known moments, corrected by the model's deviations from it. */
function corrected(
  { mean, variance }: Pick<Moments, 'mean' | 'variance'>,
  { values, squares, extreme }: Deviations,
  roundOff: number,
): Moments {
  // The tally allows for a rare residual as large as the largest that it saw; an extreme point may show a larger one.
  const unseen = (UNSEEN * Math.max(0, extreme - values.largest)) / values.count;
  const error = values.error + unseen + roundOff;
  const deviation = Math.sqrt(variance);
  return {
    mean: mean + values.mean,
    error,
    variance: Math.max(0, variance + squares.mean - values.mean ** 2),
    varianceError:
      squares.error +
      unseen * (extreme + 2 * deviation) +
      error * (error + 2 * Math.abs(values.mean)) +
      2 * roundOff * deviation,
  };
}

function sampledMoments(evidence: Evidence): Moments {
  const { survey, roundOff } = evidence;
  const best = isEarlierBetter(survey)
    ? corrected(evidence.earlier, survey.earlier, roundOff)
    : corrected(evidence, survey.residual, roundOff);
  const plain = corrected({ mean: evidence.mean, variance: 0 }, survey.plain, roundOff);
  // Hermite polynomials have much of their variance where no probe falls, so the probes cannot correct it.
  const { variance, varianceError } = evidence.isBounded && best.varianceError < plain.varianceError ? best : plain;
  // If a few samples make up most of an unbounded variance, rarer ones may make it far larger.
  const isUnknown = !evidence.isBounded && varianceError > variance / 2 && variance > 0;
  return {
    ...(best.error < plain.error ? best : plain),
    variance,
    varianceError: isUnknown ? Infinity : varianceError,
  };
}

export function barsOf(evidence: Evidence, output: number): Bars {
  const { mean, variance, totals, survey, noise, roundOff } = evidence;
  const { values } = survey.residual;
  const signal = (kind: number): number => totals.open[KINDS * output + kind] + totals.stuck[KINDS * output + kind];
  const quiet = (kind: number): number => 2 * totals.noise[KINDS * output + kind];
  const floor = quiet(MEAN) + roundOff;
  const norm = signal(NORM) + quiet(NORM) + roundOff;

  // What the frontier cannot see counts in full: the mean of an error is at most its root mean square.
  const suspects = Array.from(survey.screening).flatMap((change, direction) =>
    change > POINTWISE_MARGIN * (evidence.normIn(direction) + noise + roundOff) ? direction : [],
  );
  const hidden = Math.max(
    values.rootMeanSquare > NORM_MARGIN * (norm + noise) ? 3 * values.rootMeanSquare : 0,
    Math.abs(values.mean) - values.error > signal(MEAN) + floor + noise ? Math.abs(values.mean) + values.error : 0,
    ...suspects.map((direction) => survey.screening[direction]),
  );
  const rareShare = Math.min(1, UNSEEN / values.count);
  const hiddenNorm = hidden + survey.outlier * Math.sqrt(rareShare);
  // Few probes can miss most of an error that lives in the tails, so only a far smaller residual overrules the frontier.
  const found = values.rootMeanSquare;
  const likely = Math.min(norm, Math.max(Math.min(norm / 4, OVERRULING * found), 4 * found));
  const rms = Math.max(likely, 2 * found, hiddenNorm) + roundOff;
  const bound = OVERRULING * found + roundOff;
  // Odd terms of the residual may mask even ones that the grid has missed, or a slight kink. That is likely while the
  // residual is a fair part of the whole, or the grid is small.
  const doubt = Math.max(
    Math.min(1, found / Math.sqrt(variance) || 0),
    2 * Math.min(1, FEW_POINTS / evidence.points) ** 1.25,
  );
  const beyondNoise = Math.sqrt(Math.max(0, found ** 2 - (NORM_MARGIN * noise) ** 2));
  const extreme = Math.max(0, survey.residual.extreme - POINTWISE_MARGIN * noise);
  const confirmed = evidence.smooth || beyondNoise === 0 ? 0 : Math.abs(values.mean) + values.error;
  const masked = Math.max(doubt * Math.max(beyondNoise, beyondNoise && (2 * extreme) / values.count), confirmed);
  return {
    grid: {
      mean,
      error: Math.min(Math.max(signal(MEAN), masked), bound) + floor + hidden + survey.outlier * rareShare,
      variance,
      varianceError:
        Math.min(signal(VARIANCE), varianceGap(variance, bound)) +
        quiet(VARIANCE) +
        varianceGap(variance, hiddenNorm + roundOff),
    },
    sampled: sampledMoments(evidence),
    rms,
    band: Math.max(rms, Math.min(1, doubt) * extreme),
    frontierShare: Math.min(1, bound / norm || 0),
    floor,
    surprised: hiddenNorm > 0,
    suspects,
  };
}
