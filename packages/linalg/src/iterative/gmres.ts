import { addScaled, dot } from './vectors.js';

/** When `gmres` ends. */
export interface GmresOptions {
  /** Of the Euclidean norm of the residual. */
  readonly tolerance: number;
  /** There is no restart, so this many vectors are kept. Default 100. */
  readonly mostIterations?: number;
}

/** Where `gmres` ended. */
export interface GmresResult {
  readonly solution: Float64Array;
  /** Above the tolerance if the iterations ran out. */
  readonly residual: number;
  readonly iterations: number;
}

function normalise(vector: Float64Array): number {
  const norm = Math.sqrt(dot(vector, vector));
  for (let i = 0, factor = 1 / norm; i < vector.length; i++) vector[i] *= factor;
  return norm;
}

/** Solves A x = b from zero (Saad and Schultz). `apply` returns A x in a new array, and holds any preconditioner. */
export function gmres(
  apply: (x: Float64Array) => Float64Array,
  b: Float64Array,
  { tolerance, mostIterations = 100 }: GmresOptions,
): GmresResult {
  const basis: Float64Array[] = [b.slice()];
  const right = [normalise(basis[0])];
  const columns: number[][] = [];
  const rotations: [cosine: number, sine: number][] = [];
  for (let k = 0; k < mostIterations && Math.abs(right[k]) > tolerance; k++) {
    const next = apply(basis[k]);
    const column = basis.map((vector) => {
      const overlap = dot(next, vector);
      addScaled(next, -overlap, vector);
      return overlap;
    });
    const below = normalise(next);
    rotations.forEach(([cosine, sine], j) => {
      [column[j], column[j + 1]] = [
        cosine * column[j] + sine * column[j + 1],
        cosine * column[j + 1] - sine * column[j],
      ];
    });
    const pivot = Math.hypot(column[k], below);
    if (!(pivot > 0)) break;
    rotations.push([column[k] / pivot, below / pivot]);
    right.push(-rotations[k][1] * right[k]);
    right[k] *= rotations[k][0];
    column[k] = pivot;
    columns.push(column);
    basis.push(next);
  }
  const solution = new Float64Array(b.length);
  for (let k = columns.length - 1; k >= 0; k--) {
    const amount = right[k] / columns[k][k];
    for (let j = 0; j < k; j++) right[j] -= amount * columns[k][j];
    addScaled(solution, amount, basis[k]);
  }
  return { solution, residual: Math.abs(right[columns.length]), iterations: columns.length };
}
