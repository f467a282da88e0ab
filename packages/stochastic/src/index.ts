export { defineRandomProblem, type RandomProblem } from './random-problem.js';
export { MeshCollocation, type CollocationOptions, type MeshEstimate } from './shared/collocation.js';
export { sampleModel } from './shared/sample-model.js';
export { adaptBySplit, type SplitCycle, type SplitOptions } from './chaos/adapt-by-split.js';
export { adaptByProducts, type ProductCycle, type ProductOptions } from './products/adapt-by-products.js';
