const FOUR = [
  { axes: ['unknowns', 'relative error'], x: /^unknowns$/, y: /^(?!unknowns$|I_eff|remainder$|.* only$)/ },
  { axes: ['unknowns', 'effectivity'], x: /^unknowns$/, y: /^I_eff| only$/, isLinear: true },
];
const TIP = [
  { axes: ['unknowns', 'error'], x: /^unknowns$/, y: /^(η|error)$/, by: /^$/ },
  { axes: ['unknowns', 'effectivity'], x: /^unknowns$/, y: /^I_eff/, by: /^$/, isLinear: true },
];

/** By part, what `--out` draws from its table; see docs/reports.md. */
export const FIGURES = { 'table-1': TIP, uniform: TIP, 'four-goals': FOUR, 'four-goals-uniform': FOUR };
