import { range } from '../vectors.js';
import { Code } from './format.js';

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/** What is left of the sine after x, over x³, and of the cosine after 1, over x²; both in powers of x². */
const CIRCULAR = Float64Array.from(
  [3, 2].flatMap((first) => range(8).map((k) => -((-1) ** k) / factorial(first + 2 * k))),
);

/** The coefficients of Taylor's series, as kernels/elementary.ts reads them. */
export const SERIES: Partial<Record<Code, Float64Array>> = {
  [Code.sin]: CIRCULAR,
  [Code.cos]: CIRCULAR,
  [Code.exp]: Float64Array.from(range(12), (k) => 1 / factorial(k + 2)),
  [Code.log]: Float64Array.from(range(12), (k) => 2 / (2 * k + 3)),
};
