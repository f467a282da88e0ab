/** The matrix cannot be told from a singular one in double precision. */
export class SingularMatrixError extends Error {
  /** An unknown, in the matrix's own numbering, that takes part in the null space. */
  readonly index: number;

  constructor(index: number) {
    super(`The matrix is singular to working precision: unknown ${index} is not determined.`);
    this.name = 'SingularMatrixError';
    this.index = index;
  }
}
