/** By part, what `--out` draws from its table; see docs/reports.md. */
export const FIGURES = {
  cylinder: ['total', 'physical', 'stochastic'].map((head) => ({
    axes: ['unknowns', `estimated ${head} error`],
    x: /^unknowns$/,
    y: new RegExp(`^${head}$`),
    by: /^refines$/,
  })),
  jump: [
    { axes: ['solves', 'estimated error'], x: /^solves$/, y: /^estimate$/, by: /^refines$/ },
    { axes: ['solves', 'true error'], x: /^solves$/, y: /^true error$/, by: /^refines$/ },
  ],
  degrees: [{ axes: ['solves', 'error'], x: /^solves$/, y: /^(estimate$|error of)/ }],
};
