import { gasLib11, inFolder } from './problems.js';
import { day, largeNetworks, states40, table5 } from './simulation.js';
import { levels, risk } from './uncertainty.js';

export { FIGURES } from './figures.js';

interface Part {
  readonly title: string;
  readonly needs?: string;
  rows(full: boolean, folder: string): Promise<string[][]>;
}

export const PARTS: Readonly<Record<string, Part>> = {
  day: { title: 'GasLib-11 over a day, by each model', rows: day },
  risk: {
    title: "Formula (32): GasLib-11 with uncertain demand. The paper's E[ψ] cannot be reproduced from its text",
    rows: (full) => risk(full ? Infinity : 3),
  },
  'figure-2': {
    title: 'Figure 2: GasLib-11 on one, two and three levels',
    rows: async (full) => levels(await gasLib11('gas-risk', 'F'), full ? [1e-6, 5e-7, 2.5e-7] : [1e-5], [1, 2, 3]),
  },
  'states-40': {
    title: 'GasLib-40: the stationary states against reference values of five decimals',
    needs: 'GasLib-40',
    rows: (_, folder) => states40(folder),
  },
  'table-5': {
    title: 'Table 5: one sample of GasLib-40 over 12 h',
    needs: 'GasLib-40',
    rows: (full, folder) => table5(folder, full ? 6 : 5),
  },
  'figure-7': {
    title: 'Figure 7: GasLib-40 with eight uncertain regions, on one and two levels',
    needs: 'GasLib-40',
    rows: async (full, folder) =>
      levels(await inFolder('gaslib-40', folder), full ? [5e-4, 2.5e-4, 1e-4, 5e-5, 2.5e-5, 1e-5] : [1e-4], [1, 2]),
  },
  large: {
    title: 'GasLib-134 and GasLib-582, stationary and over a day',
    needs: 'GasLib-134 and GasLib-582',
    rows: (_, folder) => largeNetworks(folder),
  },
};
