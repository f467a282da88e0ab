/** A column counts as spanned by the earlier ones when only this share of it is left. */
const DEPENDENT = 1e-7;

/** A small least-squares problem, reduced row by row with Givens rotations. It allocates nothing. */
export class LeastSquares {
  private readonly size: number;
  /** The triangular factor by rows, each followed by its right side. */
  private readonly factor: Float64Array;
  private readonly columnSquares: Float64Array;
  private readonly solution: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.factor = new Float64Array(size * (size + 1));
    this.columnSquares = new Float64Array(size);
    this.solution = new Float64Array(size);
  }

  clear(): void {
    this.factor.fill(0);
    this.columnSquares.fill(0);
  }

  /** Overwrites `row`. */
  addRow(row: Float64Array, value: number): void {
    const { size, factor } = this;
    for (let j = 0; j < size; j++) this.columnSquares[j] += row[j] * row[j];
    for (let i = 0, start = 0; i < size; i++, start += size + 1) {
      const pivot = factor[start + i];
      // Rounding noise in a dependent column must not become a pivot.
      if (row[i] ** 2 <= (pivot === 0 ? 1e-24 * this.columnSquares[i] : 0)) continue;
      const length = Math.sqrt(pivot * pivot + row[i] * row[i]);
      const cosine = pivot / length;
      const sine = row[i] / length;
      for (let j = i; j < size; j++) {
        const upper = factor[start + j];
        factor[start + j] = cosine * upper + sine * row[j];
        row[j] = cosine * row[j] - sine * upper;
      }
      const right = factor[start + size];
      factor[start + size] = cosine * right + sine * value;
      value = cosine * value - sine * right;
    }
  }

  isDetermined(): boolean {
    for (let i = 0; i < this.size; i++) if (this.isDependent(i)) return false;
    return true;
  }

  /** Unknowns that the rows do not determine are zero. The result is overwritten by the next call. */
  solve(): Float64Array {
    const { size, factor, solution } = this;
    for (let i = size - 1; i >= 0; i--) {
      const start = i * (size + 1);
      let rest = factor[start + size];
      for (let j = i + 1; j < size; j++) rest -= factor[start + j] * solution[j];
      solution[i] = this.isDependent(i) ? 0 : rest / factor[start + i];
    }
    return solution;
  }

  private isDependent(i: number): boolean {
    return this.factor[i * (this.size + 2)] ** 2 <= DEPENDENT ** 2 * this.columnSquares[i];
  }
}
