/** By part, what `--out` draws from its table; see docs/reports.md. */
export const FIGURES = {
  'table-7': [
    { axes: ['M', 'error'], x: /^(paper: )?M$/, y: /^(paper: )?error$/, by: /^indicators$/ },
    {
      axes: ['M', 'effectivity'],
      x: /^(paper: )?M$/,
      y: /^(paper: )?I_eff$/,
      by: /^indicators$/,
      isLinear: true,
    },
  ],
  'table-9': [{ axes: ['cells', 'error'], x: /^N$/, y: /^error of/, by: /^weights$/ }],
};
