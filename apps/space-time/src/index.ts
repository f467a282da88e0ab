import { flame, flameInThePaper } from './flame.js';
import { partitions, table1, table2, table7 } from './heat.js';
import { hillMeshes } from './moving-meshes.js';
import { example } from './problems.js';

export { FIGURES } from './figures.js';

export const PARTS: Readonly<Record<string, { title: string; rows(full: boolean): Promise<string[][]> }>> = {
  'table-1': { title: 'Table 1: effectivities on configuration 1', rows: (full) => table1(full ? 4 : 2) },
  'table-2': { title: 'Table 2: the error of the rotating hill', rows: (full) => table2(full ? Infinity : 420_000) },
  'table-7': { title: 'Table 7: the hill under adaptive refinement', rows: (full) => table7(full ? 3e6 : 150_000) },
  partitions: {
    title: 'Figures 5 to 7: the last cycle by either partition of unity in time',
    rows: (full) => (full ? partitions(1600, 3e6) : partitions(50, 50_000)),
  },
  hill: {
    title: 'Figure 3: the meshes that the default marking gives elements of the lowest degrees',
    rows: async () => hillMeshes(await example('rotating-hill')),
  },
  'table-9': {
    title: 'Tables 9 to 14: the flame under uniform refinement',
    rows: (full) => flameInThePaper(full ? 5e6 : 1),
  },
  flame: { title: 'Figures 9 to 12: the flame by the default method', rows: (full) => flame(full ? '1%' : '10%') },
};
