const LEVELS = [
  { axes: ['tolerance', 'error'], x: /^tolerance$/, y: /^error$/, by: /^levels$/ },
  { axes: ['tolerance', 'seconds'], x: /^tolerance$/, y: /^seconds$/, by: /^levels$/ },
];

/** By part, what `--out` draws from its table; see docs/reports.md. */
export const FIGURES = {
  'figure-2': LEVELS,
  'table-5': [{ axes: ['tolerance', 'error'], x: /^tolerance$/, y: /^(error|estimate)$/, by: /^by$/ }],
  'figure-7': LEVELS,
};
