import { blendTriangleSide } from '../blending.js';
import type { Bend } from '../bend.js';
import { SAMPLES } from '../curved-triangle.js';

/** At the tip of a cusp, round-off may take the determinant this share of its mean below zero. */
const TIP_NOISE = 1e-5;

const reference = Float64Array.from(SAMPLES.flatMap((sample) => sample.slice(1)));
const positions = new Float64Array(reference.length);
const jacobians = new Float64Array(2 * reference.length);
const curve = { ofSide: new Int32Array(3), starts: new Int32Array(2), coefficients: new Float64Array(256) };

/** The mean Jacobian determinant of the triangle last given to `soundness`. */
export const meanDeterminant = new Float64Array(1);

/**
 * The least Jacobian determinant of a curved triangle as a share of the mean, at `SAMPLES`, from its edge vectors at
 * corner 0. At the corner `tip` (or -1) of a cusp it must vanish, so it is divided by the distance from there.
 */
export function soundness(
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  bends: readonly (Bend | undefined)[],
  tip: number,
): number {
  for (let at = 0; at < jacobians.length; at += 4) {
    jacobians[at] = x1;
    jacobians[at + 1] = x2;
    jacobians[at + 2] = y1;
    jacobians[at + 3] = y2;
  }
  for (let side = 0; side < 3; side++) {
    const bend = bends[side];
    if (!bend) continue;
    curve.coefficients.set(bend);
    curve.starts[1] = bend.length;
    blendTriangleSide(curve, side, reference, positions, jacobians);
  }
  let least = Infinity;
  let atTip = 0;
  let sum = 0;
  for (let i = 0; i < SAMPLES.length; i++) {
    const determinant = jacobians[4 * i] * jacobians[4 * i + 3] - jacobians[4 * i + 1] * jacobians[4 * i + 2];
    sum += determinant;
    const distance = tip < 0 ? 1 : 1 - SAMPLES[i][tip];
    if (distance > 0) least = Math.min(least, determinant / distance);
    else atTip = determinant;
  }
  meanDeterminant[0] = sum / SAMPLES.length;
  if (atTip < -TIP_NOISE * meanDeterminant[0]) least = atTip;
  return least / Math.abs(meanDeterminant[0]);
}
