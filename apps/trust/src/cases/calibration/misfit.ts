const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

/**
 * Data that a model in closed form misses by about this share, and whose best fit is `truth` all the same: the misfit is
 * orthogonal to the model's derivatives there.
 */
export function dataWithMisfit(
  model: (...parameters: number[]) => number[],
  truth: readonly number[],
  share: number,
): number[] {
  const values = model(...truth);
  const basis: number[][] = [];
  const beyondBasis = (vector: number[]): number[] => {
    const rest = basis.reduce((left, unit) => left.map((entry, i) => entry - dot(left, unit) * unit[i]), vector);
    return rest.map((entry) => entry / Math.hypot(...rest));
  };
  truth.forEach((value, j) => {
    const [far, near, before, farBefore] = [2, 1, -1, -2].map((steps) =>
      model(...truth.with(j, value * (1 + 5e-4 * steps))),
    );
    basis.push(beyondBasis(values.map((_, i) => 8 * (near[i] - before[i]) - (far[i] - farBefore[i]))));
  });
  const misfit = beyondBasis(values.map((_, i) => Math.sin(1 + i * i)));
  return values.map((value, i) => value + share * Math.hypot(...values) * misfit[i]);
}
