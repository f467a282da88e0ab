/** Table 1 of the paper: level, unknowns, I_eff, I_eff,γ, |η|, |η_h| and the error. Its last row is beyond our memory. */
export const TABLE_1 = [
  [1, 9, 0.753, 0.237, 7.17e-1, 2.26e-1, 9.52e-1],
  [2, 25, 1.007, 1.836, 1.93e-1, 3.51e-1, 1.91e-1],
  [5, 133, 0.608, 0.91, 4.8e-2, 7.18e-2, 7.89e-2],
  [10, 605, 0.745, 0.858, 1.04e-2, 1.2e-2, 1.39e-2],
  [15, 2365, 0.882, 0.877, 2.61e-3, 2.59e-3, 2.95e-3],
  [20, 8481, 0.923, 0.917, 6.0e-4, 5.95e-4, 6.49e-4],
  [25, 31_649, 0.984, 0.973, 2.0e-4, 1.98e-4, 2.03e-4],
  [30, 111_793, 0.995, 0.992, 4.27e-5, 4.26e-5, 4.29e-5],
  [35, 410_201, 0.999, 0.996, 1.12e-5, 1.12e-5, 1.12e-5],
  [39, 1_166_237, 1.0, 1.004, 3.74e-6, 3.76e-6, 3.74e-6],
  [40, 1_513_865, 1.0, 1.0, 2.96e-6, 2.96e-6, 2.96e-6],
].map(([level, dofs, effectivity, spaceEffectivity, estimate, space, error]) => ({
  level,
  dofs,
  effectivity,
  spaceEffectivity,
  estimate,
  space,
  error,
}));

/** The paper prints no values. These come from an independent computation of high order, and hold six digits. */
export const FOUR_GOALS: Readonly<Record<string, number>> = {
  product: 1.347266,
  deviation: 38.6002,
  middle: 0.3200049,
  point: 0.3555444,
};
