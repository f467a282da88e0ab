import { flux, pointValue, pressureDrop, stressIntensity, weights } from './tables.js';

export { FIGURES } from './figures.js';

export const PARTS: Readonly<Record<string, { title: string; rows(full: boolean): Promise<string[][]> }>> = {
  'point-value': { title: 'Table 1: cells and the error in u(0), by three estimators', rows: () => pointValue(10_000) },
  weights: {
    title: 'Table 2: cells, the error in u(0), and estimates over it, under uniform refinement',
    rows: (full) => weights(full ? 120_000 : 8000),
  },
  cylinder: {
    title: 'Table 3: unknowns and the error in the pressure drop, with Q1/Q1 elements',
    rows: (full) => pressureDrop(full ? 540_000 : 25_000),
  },
  flux: { title: 'Table 4: cells and the error in the boundary flux', rows: (full) => flux(full ? 260_000 : 10_000) },
  'slit-disc': {
    title: 'Cells and the error in the stress intensity factor, which the paper leaves as an exercise',
    rows: (full) => stressIntensity(full ? 100_000 : 8000),
  },
};
