import { shareError, varianceGap, withModelError, type Estimate } from '../estimate.js';
import { copyColumn } from '../grid/tensor.js';
import * as reasons from '../reasons.js';
import type { Piece } from '../surrogate/pieces.js';
import type { State } from './assessor.js';
import type { Names } from './options.js';
import type { Standing } from './standing.js';

/** A model with thousands of outputs must not give thousands of sentences. */
const MOST_REMARKS = 8;

/** A cycle as the user sees it. */
export function summarise(
  { bars, piece: interpolant, steadiest, modelErrors, atoms, roughIn }: State,
  standings: readonly Standing[],
  { isOver, isSingle, limit, names }: { isOver: boolean; isSingle: boolean; limit: number; names: Names },
): Omit<Estimate, 'samples' | 'surrogate'> & { readonly piece: Piece } {
  const [coefficients, frontier] = [interpolant.coefficients.slice(), interpolant.frontier.slice()];
  const band: number[] = [];
  const outputs = standings.map(({ moments, isMet }, o) => {
    const best = steadiest.residuals[o];
    const rough = isOver ? roughIn(o, !isMet || moments !== bars[o].grid) : [];
    const { grid } = bars[o];
    const correction = frontier[o] + moments.mean - grid.mean;
    let { rms, frontierShare } = bars[o];
    let { variance } = grid;
    let gap = Math.min(grid.varianceError, varianceGap(variance, rms));
    // Where sampling has taken over, the latest interpolant may well be worse than an earlier one.
    if (moments !== grid && 2 * best.values.rootMeanSquare < rms) {
      copyColumn(steadiest.coefficients, coefficients, bars.length, o);
      frontierShare = 0;
      rms = 2 * best.values.rootMeanSquare;
      variance = steadiest.variances[o];
      gap = varianceGap(variance, rms);
    }
    for (let k = o; k < frontier.length; k += bars.length) frontier[k] *= frontierShare;
    // The error at a kink is far above its root mean square.
    const peak = moments !== grid || rough.length > 0 ? Math.max(best.values.largest, best.extreme) : 0;
    band.push(Math.max(frontierShare > 0 ? bars[o].band : rms, peak) + modelErrors[o].rms);
    // The probes miss an error in the far tails, but it shows in the variance.
    if (moments !== grid) gap = Math.max(gap, Math.abs(variance - moments.variance) + moments.varianceError);
    const sobolError = isSingle ? 0 : shareError(variance, gap);
    const own = {
      ...moments,
      modelError: 0,
      correction,
      sobolError,
      surrogateError: rms,
      roughIn: rough,
    };
    return withModelError(own, modelErrors[o]);
  });
  const piece = { ...interpolant, coefficients, frontier, band, atoms };
  if (!isOver) return { status: 'running', warnings: [], outputs, piece };
  const [causes, warnings] = [new Set<string>(), new Set<string>()];
  standings.forEach(({ isMet, obstacle, isVarianceLoose, steers }, o) => {
    const remarks = isMet ? warnings : causes;
    if (obstacle === 'zero') causes.add(reasons.zeroMean(names, o));
    else if (obstacle === 'floor') causes.add(reasons.belowFloor(names, o, modelErrors[o].mean > 0));
    else if (!isMet && !obstacle) causes.add(reasons.outOfSamples(limit));
    if (!steers) return;
    if (outputs[o].roughIn.length > 0 || obstacle === 'stuck')
      remarks.add(reasons.roughness(names, o, outputs[o].roughIn));
    else if (bars[o].surprised) remarks.add(reasons.unresolved(names, o));
    else if (isMet && isVarianceLoose) warnings.add(reasons.looseVariance(names, o));
  });
  const [reason, remarks] = [causes, warnings].map((set) => [...set].slice(0, MOST_REMARKS));
  return causes.size > 0
    ? { status: 'limit', reason: reason.join('; '), warnings: remarks, outputs, piece }
    : { status: 'converged', warnings: remarks, outputs, piece };
}
