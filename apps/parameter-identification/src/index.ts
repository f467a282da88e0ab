import { arrheniusTable } from './arrhenius.js';
import { bypassTable } from './bypass.js';
import { firstExample, firstRefinements, secondExample, thirdExample } from './examples.js';
import { iterationTable, optimumTable } from './optimisers.js';
import { orderTable } from './order.js';
import { roughWallTable } from './rough-wall.js';

export { FIGURES } from './figures.js';

export const PARTS: Readonly<Record<string, { title: string; rows(full: boolean): Promise<string[][]> }>> = {
  order: { title: 'Tables 3.5.1 and 3.5.2: the order in the parameters', rows: (full) => orderTable(full ? 6 : 5) },
  iterations: { title: 'Tables 4.4.1 to 4.4.3: the steps of four optimisers', rows: async () => iterationTable() },
  optima: { title: 'Section 4.4: the three optima by each optimiser', rows: optimumTable },
  'example-1': { title: 'Tables 5.5.1 and 5.5.2: effectivities', rows: (full) => firstExample(full ? 50_000 : 22_000) },
  refinements: {
    title: 'Figure 5.5.1: the error of q1 under three refinements',
    rows: (full) => firstRefinements(full ? 70_000 : 17_000),
  },
  'example-2': {
    title: 'Tables 5.5.3 and 5.5.4: the full estimator and that of Gauss-Newton',
    rows: (full) => secondExample(full ? 17_000 : 5_000),
  },
  'example-3': { title: 'Figure 5.5.6: a boundary layer', rows: (full) => thirdExample(full ? 70_000 : 17_000) },
  bypass: { title: 'Figure 6.3.4: the shear force in a bypass', rows: (full) => bypassTable(full ? 100_000 : 20_000) },
  'rough-wall': { title: 'Section 6.4: the drag beside a rough wall', rows: (full) => roughWallTable(full ? 8 : 4) },
  arrhenius: { title: 'Table 7.1.1 and Figure 7.1.4: two Arrhenius parameters', rows: arrheniusTable },
};
