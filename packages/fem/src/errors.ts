/** A well-formed problem that could not be solved. The message names the likely cause. */
export class SolveError extends Error {
  override readonly name = 'SolveError';
  readonly kind: 'singular' | 'diverged' | 'not-finite' | 'incompatible';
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
