import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { effectsOf } from '../fit/cost.js';
import type { Reduced } from '../fit/reduced.js';
import { unidentifiable } from '../fit/failures.js';

/** An effect under this share of what one degree more changes in it may be the mesh's own. */
const DOUBTFUL = 0.5;
/** It is, once it has shrunk by this factor, or so often been halved or doubled, and is as doubtful as before. */
const [VANISHING, MOST_SWINGS] = [100, 3];
/** Effects this many times larger than their sum cancel. */
const CANCELLING = 10;

const svdOf = (matrix: Matrix): SingularValueDecomposition =>
  new SingularValueDecomposition(matrix, { autoTranspose: true });

/**
 * Watches for parameters that only the mesh tells apart, as when it breaks a symmetry. Their Jacobian has full rank on
 * every mesh, but the effect shrinks with the cells.
 */
export class Phantoms {
  /** The parameters in doubt on the last mesh. */
  suspects: readonly string[] = [];
  /** Of the meshes in a row that were in doubt. */
  private doubt: { readonly scales: readonly number[]; readonly effects: number[] } | undefined;

  /** Takes both spaces at the same parameters. Throws once the doubt is certain. */
  watch(base: Reduced, enriched: Reduced, isHeld: readonly boolean[]): void {
    const free = [...isHeld.keys()].filter((j) => !isHeld[j]);
    this.suspects = [];
    if (free.length === 0) return;
    const [lower, higher] = [base, enriched].map((reduced) => effectsOf(reduced).subMatrixColumn(free));
    const lengths = (matrix: Matrix): number[] => free.map((_, k) => matrix.getColumnVector(k).norm());
    const scales =
      this.doubt?.scales.length === free.length ? this.doubt.scales : lengths(lower).map((length) => length || 1);
    const [effects, changes] = [higher, Matrix.sub(lower, higher)].map((matrix) =>
      matrix.clone().divRowVector([...scales]),
    );
    const { diagonal, rightSingularVectors } = svdOf(effects);
    // Its columns are changes of the parameters whose effects are orthonormal.
    const whitening = rightSingularVectors.divRowVector(
      diagonal.map((value) => Math.max(value, 1e-16 * diagonal[0], 1e-100)),
    );
    const worst = svdOf(changes.mmul(whitening));
    if (worst.diagonal[0] * DOUBTFUL < 1) return void (this.doubt = undefined);

    const direction = whitening.mmul(worst.rightSingularVectors.getColumnVector(0)).to1DArray();
    const [shares, doubts] = [effects, changes].map((matrix) =>
      lengths(matrix).map((length, k) => length * Math.abs(direction[k])),
    );
    const names = Object.keys(base.observation.calibration.parameters);
    const cancelling = free.filter((_, k) => shares[k] > CANCELLING);
    this.suspects = (cancelling.length > 1 ? cancelling : [free[doubts.indexOf(Math.max(...doubts))]]).map(
      (j) => names[j],
    );
    const { effects: seen } = (this.doubt ??= { scales, effects: [] });
    const effect = 1 / Math.hypot(...direction);
    seen.push(effect);
    const swings = seen.filter((size, k) => k > 0 && Math.abs(Math.log2(size / seen[k - 1])) > 1).length;
    if (VANISHING * effect < seen[0] || swings >= MOST_SWINGS) throw unidentifiable([this.suspects]);
  }
}
