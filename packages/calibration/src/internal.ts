// For Goalpost's own packages. Any release may change it.
export { checkFitMethod } from './calibrate.js';
export { draftOf } from './problem.js';
