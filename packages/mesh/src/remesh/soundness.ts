import { blendTriangleSide } from '../blending.js';
import type { Bend } from '../bend.js';
import { SAMPLES } from '../curved-triangle.js';

const reference = Float64Array.from(SAMPLES.flatMap((sample) => sample.slice(1)));
/** Per sample, the corner at which it lies, or -1. */
const CORNER = Int8Array.from(SAMPLES, (sample) => sample.indexOf(1));
const positions = new Float64Array(reference.length);
const jacobians = new Float64Array(2 * reference.length);
const curve = { ofSide: new Int32Array(3), starts: new Int32Array(2), coefficients: new Float64Array(256) };

/** The mean Jacobian determinant of the triangle last given to `soundness`. */
export const meanDeterminant = new Float64Array(1);

/**
 * The least Jacobian determinant of a curved triangle as a share of the mean, at `SAMPLES`, from its edge vectors at
 * corner 0. The corner `tip` (or -1) is left out: in a cusp the determinant must vanish there.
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
  let sum = 0;
  for (let i = 0; i < CORNER.length; i++) {
    const determinant = jacobians[4 * i] * jacobians[4 * i + 3] - jacobians[4 * i + 1] * jacobians[4 * i + 2];
    sum += determinant;
    if (tip < 0 || CORNER[i] !== tip) least = Math.min(least, determinant);
  }
  meanDeterminant[0] = sum / CORNER.length;
  return least / Math.abs(meanDeterminant[0]);
}
