/** By part, what `--out` draws from its table; see docs/reports.md. */
export const FIGURES = {
  cylinder: ['error', 'physical', 'stochastic'].map((head) => ({
    axes: ['unknowns', head === 'error' ? head : `${head} error`],
    x: /^unknowns$/,
    y: new RegExp(`^${head}$`),
    by: /^refines$/,
  })),
  jump: [{ axes: ['solves', 'error'], x: /^solves$/, y: /^(estimate|true error)$/, by: /^refines$/ }],
  degrees: [{ axes: ['solves', 'error'], x: /^solves$/, y: /^estimate$|of the/ }],
};
