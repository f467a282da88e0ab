export { analyse, type Analysis } from './analysis/analyse.js';
export { factorise, type Factorisation } from './factorise.js';
export { fromTriplets, multiply, multiplyTransposed, type SparseMatrix, type SparsePattern } from './matrix.js';
export { SingularMatrixError } from './singular-matrix-error.js';
export { gmres, type GmresOptions, type GmresResult } from './iterative/gmres.js';
export { solveByBicg, type BicgResult } from './iterative/bicg.js';
export { blockIlu } from './iterative/block-ilu.js';
export { solveByGmres } from './iterative/restarted-gmres.js';
export type { IterativeOptions, IterativeResult, Preconditioner } from './iterative/system.js';
