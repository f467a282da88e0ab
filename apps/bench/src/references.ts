/** The integral of u for -Δu = 1 on the L-shape of area 3, to ten digits, by elements of high degree on graded meshes. */
export const L_SHAPE_INTEGRAL = 0.21407580269;
/** The benchmark 2D-1 of Schäfer and Turek, as FeatFlow gives it. */
export const CYLINDER_DRAG = 5.57953523384;

const oddNumbersDownFrom = (last: number): number[] => Array.from({ length: (last + 1) / 2 }, (_, k) => last - 2 * k);

/** The integral of u for -Δu = 1 on the unit square: Saint-Venant's series for the torsion of a bar. */
export function squareIntegral(): number {
  const sum = oddNumbersDownFrom(20_001).reduce((total, n) => total + Math.tanh((n * Math.PI) / 2) / n ** 5, 0);
  return 1 / 12 - (16 / Math.PI ** 5) * sum;
}

/** The same on the unit cube, to 1e-11: a sine series in x and y, each term solved exactly in z. */
export function cubeIntegral(): number {
  const odd = oddNumbersDownFrom(1001);
  let sum = 0;
  for (const m of odd) {
    for (const n of odd) {
      const k = Math.PI * Math.hypot(m, n);
      sum += (1 - (2 / k) * Math.tanh(k / 2)) / (m * n * k) ** 2;
    }
  }
  return (64 / Math.PI ** 4) * sum;
}
