import { HEADER, METHODS, row } from './methods.js';
import { cycleTable, figures } from './paper.js';
import { SETUPS } from './setups.js';

export { FIGURES } from './figures.js';

export const PARTS: Readonly<Record<string, { title: string; rows(full: boolean): Promise<string[][]> }>> = {
  setups: {
    title: 'The four setups by the default method, to 0.01%',
    async rows() {
      const rows = [HEADER];
      for (const [k, setup] of SETUPS.entries()) rows.push(await row(`setup ${k + 1}`, setup, '0.01%'));
      return rows;
    },
  },
  figures: {
    title: 'Figures 2 and 3: the method of the paper',
    rows: async (full) => figures(full ? 1e6 : 5e4, 'clenshaw-curtis'),
  },
  cycles: { title: 'The curves of Figures 2 and 3', rows: async (full) => cycleTable(full ? 1e6 : 5e4) },
  leja: { title: 'The same with Leja points', rows: async (full) => figures(full ? 1e6 : 5e4, 'leja') },
  methods: {
    title: 'Setup 1 by each method, to 1e-3 and with --full to 1e-5, with a limit of two minutes each',
    async rows(full) {
      const rows = [HEADER];
      for (const [label, method] of METHODS) rows.push(await row(label, SETUPS[0], full ? 1e-5 : 1e-3, method));
      return rows;
    },
  },
  fifty: {
    title: 'Setup 4 with 50 parameters; the reference is that for 10',
    rows: async () => [
      [...HEADER, 'MB'],
      [
        ...(await row('to 1e-6', { ...SETUPS[3], count: 50 }, 1e-6)),
        (process.resourceUsage().maxRSS / 1024).toFixed(0),
      ],
    ],
  },
};
