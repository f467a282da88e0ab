import { CARREAU, QUASILINEAR } from './problems.js';
import {
  alternatorTable,
  benchmarkTable,
  cycleTable,
  layerTable,
  semilinearTable,
  solverTable,
  STRETCHED,
} from './tables.js';

export { FIGURES } from './figures.js';

export const PARTS: Readonly<Record<string, { title: string; rows(full: boolean): Promise<string[][]> }>> = {
  benchmarks: { title: 'To the accuracy of the paper', rows: benchmarkTable },
  semilinear: {
    title: 'Tables 1 and 2: four refinements, and both adjoints',
    rows: (full) => semilinearTable(full ? 1e-12 : 1e-10),
  },
  quasilinear: {
    title: 'Table 3 and Figure 4: the L-shape',
    rows: (full) => cycleTable(QUASILINEAR, STRETCHED, full ? 1e-10 : 1e-8),
  },
  carreau: {
    title: 'Table 4 and Figure 5: the Carreau law',
    rows: (full) => cycleTable(CARREAU, STRETCHED, full ? 1e-7 : 1e-5),
  },
  alternator: { title: 'Table 5: an alternator', rows: (full) => alternatorTable(full ? 0.03 : 0.3) },
  solvers: { title: 'The L-shape by each linearisation and solver', rows: (full) => solverTable(full ? 1e-8 : 1e-6) },
  layer: {
    title: 'A boundary layer, with and without stretched cells',
    rows: (full) => layerTable(full ? 1e-7 : 1e-5),
  },
};
