// AssemblyScript kernels. Pointers and strides are in bytes, fronts are column-major, and nothing is allocated here.
export { eliminateBranch } from './branch';
export { bandPanel, bandUpdate, clearLower, eliminateBlock } from './cholesky';
export { clearSquare, eliminateLu, updateColumns } from './lu';
export { addLower, addSquare, stackLower, stackSquare } from './contribution';
export { writeRecord } from './record';
export { solveBackward, solveForward } from './solve';
export {
  admitStage,
  eliminateQueued,
  frontCount,
  loadNodes,
  orderingBytes,
  startOrdering,
  storeNodes,
} from './minimum-degree';
export { scratchBytes } from './tile';
