import { table1, uniformRefinement } from './cone-tip.js';
import { combinedGoal, defaultMethod } from './four-goals.js';

export { FIGURES } from './figures.js';

export const PARTS: Readonly<Record<string, { title: string; rows(full: boolean): Promise<string[][]> }>> = {
  'table-1': {
    title: "Table 1: u(0, 0) under adaptive refinement, the paper's rows beside our levels of the nearest size",
    rows: (full) => table1(full ? 1_200_000 : 10_000),
  },
  uniform: {
    title: 'Figures 3 and 5: u(0, 0) under uniform refinement, where the paper has I_eff from 0.1 to 0.2',
    rows: (full) => uniformRefinement(full ? 1_100_000 : 5000),
  },
  'four-goals': {
    title:
      'Figures 7, 9 and 10: relative errors of four goals under adaptive refinement, and estimates over the combined error',
    rows: (full) => combinedGoal(full ? 100_000 : 6000, 'h'),
  },
  'four-goals-uniform': {
    title: 'Figures 8 and 9: the same under uniform refinement',
    rows: (full) => combinedGoal(full ? 100_000 : 6000, 'uniform'),
  },
  newton: { title: "The four goals to 0.02% by Goalpost's default method", rows: defaultMethod },
};
