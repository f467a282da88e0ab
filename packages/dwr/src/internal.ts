// For Goalpost's own packages. Any release may change it.
export { adaptExtended, DEFAULT_LIMITS } from './adapt.js';
export { spreadOverCells, vertexSizes, type VertexSizes } from './cell-sizes.js';
export { clock, OutOfTime } from './deadline.js';
export { atLimit, whenNoneIsOpen } from './ending.js';
export { reconstructedAdjoint, type Adjoint } from './estimate/adjoint.js';
export { errorBar, type ErrorBar, type Observation } from './estimate/error-bar.js';
export { observeRegularity, type Regularity } from './estimate/regularity.js';
export type { Adjoints } from './estimate/weighing.js';
export type { ExtendedGoal, Extension } from './extension.js';
export type { Level } from './level.js';
export { checkMethod, isDiscontinuous } from './method.js';
export { examine, solveForGoals, type Finding } from './shared/findings.js';
export { SharedMesh, type Verdict } from './shared/shared-mesh.js';
export { targetOf, toleranceFor } from './tolerance.js';
