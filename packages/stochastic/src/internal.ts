// For Goalpost's own packages. Any release may change it.
export { judgedRun, type JudgedOptions } from './judged/judged-run.js';
export { firstRefinements } from './shared/first-refinements.js';
