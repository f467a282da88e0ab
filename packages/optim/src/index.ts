export { fit, type Fit } from './fit.js';
export type { Bound, Evaluation, FitOptions, Iteration, Method, Model, Regularisation } from './options.js';
export { identifiabilityOf, type Identifiability, type IdentifiabilityOptions } from './statistics/identifiability.js';
export { uncertaintyOf, type Uncertainty, type UncertaintyInput } from './statistics/uncertainty.js';
