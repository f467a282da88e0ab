/** By part, what `--out` draws from its table; see docs/reports.md. */
export const FIGURES = {
  cycles: [
    { axes: ['unknowns', 'estimate'], x: /^unknowns$/, y: /^estimate$/, by: /^setup$/ },
    { axes: ['unknowns', 'error'], x: /^unknowns$/, y: /^error$/, by: /^setup$/ },
  ],
};
