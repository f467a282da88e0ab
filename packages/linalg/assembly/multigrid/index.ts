// All but `transpose` do one part of a job: their first two parameters are the part and the thread.
export { project } from './galerkin';
export { multiply, sweepBackward, sweepForward } from './smoother';
export { touch } from './touch';
export { prolong, restrict, transpose } from './transfer';
export { advance, measure, turn } from './vectors';
