// For Goalpost's own packages. Any release may change it.
export { modelErrorsOf, type ModelError } from './model-error.js';
export { withModelErrors } from './estimate.js';
export { centreOf, scatteredPoints } from './sampling/scattered.js';
export { neighbourhoods } from './sampling/nearest.js';
export { joinSurrogates } from './surrogate/join.js';
export { allowedError } from './tolerance.js';
