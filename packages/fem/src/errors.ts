/** A well-formed problem that could not be solved. The message names the likely cause. */
export class SolveError extends Error {
  override readonly name = 'SolveError';
  readonly kind:
    'singular' | 'diverged' | 'not-finite' | 'incompatible' | 'too-large' | 'sample' | 'infeasible' | 'unidentifiable';
  readonly suggestion: string;

  constructor(kind: SolveError['kind'], message: string, suggestion: string) {
    super(message);
    this.kind = kind;
    this.suggestion = suggestion;
  }
}

export function describePoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (coordinate) => Number(coordinate.toPrecision(6))).join(', ')})`;
}

/** The sparse solver and the allocator both throw a RangeError at what they cannot do. */
export function explainRangeError({ message }: RangeError): SolveError {
  return /too large|allocation/i.test(message)
    ? new SolveError(
        'too-large',
        'The system is too large for the memory',
        'Use a coarser first mesh or a lower degree.',
      )
    : new SolveError(
        'not-finite',
        `The linear solver failed. ${message.replace(/\.$/, '')}`,
        'Check the sizes and units of the coefficients.',
      );
}

export function divergenceError(message: string): SolveError {
  return new SolveError(
    'diverged',
    message,
    'Check the signs and sizes of the nonlinear terms, try a weaker load, or give the fields an "initial" guess.',
  );
}
