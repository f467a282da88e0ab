import { cylinderTable, degreeTable, jumpTable } from './tables.js';

export { FIGURES } from './figures.js';

export const PARTS: Readonly<Record<string, { title: string; rows(full: boolean): Promise<string[][]> }>> = {
  cylinder: {
    title: 'Figures 8.3 and 8.4: the flow around a cylinder',
    rows: async (full) => cylinderTable(full ? 200_000 : 25_000),
  },
  jump: { title: 'Figure 8.6: a response with a jump', rows: async (full) => jumpTable(full ? 4000 : 250) },
  degrees: {
    title: 'Table 8.2: anisotropic degrees in ten parameters',
    rows: async (full) => degreeTable(full ? 11 : 8),
  },
};
