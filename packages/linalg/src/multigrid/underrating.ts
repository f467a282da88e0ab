const GROWTH = 1.2;

/** The most by which the preconditioned residual was seen to fall short of an error. It lasts from solve to solve. */
export class Underrating {
  factor = 1;
  /** The Lanczos matrix of the present run of conjugate gradients (Saad, Iterative Methods, section 6.7.3). */
  private diagonal: number[] = [];
  private squaresBeside: number[] = [];
  private lastStep = 1;

  /** A step of conjugate gradients, and the share of the last direction that it `kept`: 0 begins a run. */
  noteStep(step: number, kept: number): void {
    if (kept === 0) [this.diagonal, this.squaresBeside] = [[], []];
    this.diagonal.push(1 / step + kept / this.lastStep);
    this.squaresBeside.push(kept / this.lastStep ** 2);
    this.lastStep = step;
    while (this.factor < 1 / Number.EPSILON && this.hasEigenvalueBelow(1 / this.factor)) this.factor *= GROWTH;
  }

  /** The length of a correction over that of the preconditioned residual which called for it. */
  noteRatio(ratio: number): void {
    if (ratio > this.factor) this.factor = ratio;
  }

  private hasEigenvalueBelow(bound: number): boolean {
    let pivot = 1;
    return this.diagonal.some((entry, k) => (pivot = entry - bound - this.squaresBeside[k] / pivot) <= 0);
  }
}
