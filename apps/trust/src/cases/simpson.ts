const STEPS = 20_000;

/** The integral by Simpson's rule, for exact values that have no closed form. */
export function simpson(integrand: (value: number) => number, low: number, high: number): number {
  let sum = 0;
  for (let k = 0; k <= STEPS; k++)
    sum += (k % STEPS === 0 ? 1 : 2 + 2 * (k % 2)) * integrand(low + (k * (high - low)) / STEPS);
  return (sum * (high - low)) / (3 * STEPS);
}
