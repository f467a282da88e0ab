const errorsBy = (size: string): object[] => [{ axes: [size, 'error'], x: /(paper|ours)$/, y: /^error$/ }];

/** By part, what `--out` draws from its table; see docs/reports.md. */
export const FIGURES = {
  'point-value': errorsBy('cells'),
  weights: [
    ...errorsBy('cells'),
    { axes: ['cells', 'estimate over error'], x: /^(paper|ours)$/, y: /weights$|^quotients$/ },
  ],
  cylinder: errorsBy('unknowns'),
  flux: errorsBy('cells'),
  'slit-disc': errorsBy('cells'),
};
