export { AdaptiveGrid } from './adaptive/adaptive-grid.js';
export { collocate } from './adaptive/collocate.js';
export type { GridOptions, Names, Targets } from './adaptive/options.js';
export { projection } from './chaos/projection.js';
export type { Estimate, OutputEstimate } from './estimate.js';
export { sparseGrid, type Design } from './grid/sparse-grid.js';
export { IndexSet } from './indices/index-set.js';
export type { Distribution } from './inputs/distribution.js';
export type { Answer, Model, Outcome } from './model.js';
export {
  collocateLevels,
  type Constants,
  type LevelEstimate,
  type LevelOptions,
} from './multilevel/collocate-levels.js';
export type { Level } from './multilevel/levels.js';
export { collocatePiecewise, type PiecewiseOptions } from './piecewise/collocate-piecewise.js';
export type { RunOptions } from './run.js';
export type { Rule } from './rules/axis.js';
export type { Quantity } from './surrogate/draws.js';
export type { SobolIndices } from './surrogate/sobol-indices.js';
export type { Bounded, Density, Probability } from './surrogate/statistics.js';
export type { StoredSurrogate } from './surrogate/storage.js';
export { Surrogate, type DrawOptions } from './surrogate/surrogate.js';
export type { Tolerance, Tolerances } from './tolerance.js';
