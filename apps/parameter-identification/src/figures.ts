const REFINEMENTS = [{ axes: ['unknowns', 'error'], x: /: unknowns$/, y: /^error$/ }];

/** By part, what `--out` draws from its table; see docs/reports.md. */
export const FIGURES = {
  order: [{ axes: ['1/h', 'error'], x: /^1\/h$/, y: /^error of/, by: /^data$/ }],
  'example-1': [
    { axes: ['nodes', 'effectivity'], x: /^nodes$/, y: /^effectivity$/, by: /^(goal|weights)$/, isLinear: true },
  ],
  refinements: REFINEMENTS,
  'example-2': [{ axes: ['nodes', 'size of the effectivity'], x: /^nodes$/, y: /effectivity$/, by: /^residual$/ }],
  'example-3': REFINEMENTS,
  bypass: REFINEMENTS,
  arrhenius: [{ axes: ['nodes', 'relative error of E'], x: /^nodes$/, y: /^relative error/, by: /^refinement$/ }],
};
