const CYCLES = [
  { axes: ['unknowns', 'error'], x: /^unknowns$/, y: /^(error of|bar$)/ },
  { axes: ['unknowns', 'estimate by source'], x: /^unknowns$/, y: /^(residual|algebraic|form|goal)$/ },
];

/** By part, what `--out` draws from its table; see docs/reports.md. */
export const FIGURES = {
  semilinear: [
    { axes: ['unknowns', 'error'], x: /^unknowns$/, y: /^error of u_h$/, by: /^method$/ },
    { axes: ['unknowns', 'effectivity'], x: /^unknowns$/, y: /^effectivity$/, by: /^method$/ },
  ],
  quasilinear: CYCLES,
  carreau: CYCLES,
  alternator: CYCLES.map((figure) => ({ ...figure, by: /^method$/ })),
};
