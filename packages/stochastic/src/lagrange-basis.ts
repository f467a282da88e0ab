import { combination, dot } from '@x/fem/internal';
import type { Design, Surrogate } from '@x/sparse-grid';

/** The polynomials by which a design weights its samples. With them a surrogate of whole solutions needs no copy of these. */
export class LagrangeBasis {
  private readonly surrogate: Surrogate;
  private known: Map<string, Float64Array> | undefined;

  constructor(readonly design: Design) {
    const { points } = design;
    this.surrogate = design.surrogate(points.map((_, j) => points.map((__, k) => Number(j === k))));
  }

  /** By the degrees of an orthonormal polynomial, its coefficient in each member. */
  private get terms(): Map<string, Float64Array> {
    if (this.known) return this.known;
    const { length } = this.design.points;
    const terms = this.surrogate
      .terms()
      .map(({ degrees }): [string, Float64Array] => [degrees.join(), new Float64Array(length)]);
    for (let j = 0; j < length; j++)
      this.surrogate.terms(j).forEach(({ coefficient }, t) => (terms[t][1][j] = coefficient));
    return (this.known = new Map(terms));
  }

  /** The root mean square of a member. */
  norm(j: number): number {
    return Math.hypot(this.surrogate.mean[j], Math.sqrt(this.surrogate.variance[j]));
  }

  /** The surrogate of a vector per point, at these values of the parameters. */
  evaluate(vectors: readonly Float64Array[], values: readonly number[]): Float64Array {
    return combination(vectors, this.surrogate.evaluate(values));
  }

  /** The expectation of the inner product of two surrogates, of which the second may have another basis. */
  meanProduct(
    vectors: readonly Float64Array[],
    others: readonly Float64Array[],
    otherBasis: LagrangeBasis = this,
  ): number {
    let sum = 0;
    for (const [degrees, coefficients] of this.terms) {
      const theirs = otherBasis.terms.get(degrees);
      if (theirs) sum += dot(combination(vectors, coefficients), combination(others, theirs));
    }
    return sum;
  }
}
