export { InputError } from '@x/expr';
export { dataErrors, type WeightedSolution } from './discrete/data-errors.js';
export {
  countDofs,
  Discretisation,
  type DiscretisationOptions,
  type Goal,
  type LinearisedGoal,
} from './discrete/discretisation.js';
export type { Accuracy, Jacobian } from './discrete/jacobian.js';
export { checkMemory, mostCells } from './discrete/memory.js';
export { liftingOf } from './discrete/lifting.js';
export { nodalFields, sampleField, type NodalField } from './discrete/nodal-field.js';
export { normsAtVertices, shareAmongVertices } from './discrete/partition.js';
export { stiffnessAtVertices } from './discrete/stiffness.js';
export { SolveError } from './errors.js';
export { fitMesh } from './fit/fit-mesh.js';
export { meshGuides } from './fit/guides.js';
export { resolveData } from './fit/resolve-data.js';
export { cellRemainders, cellResiduals, type PrimalDual } from './local/cell-residuals.js';
export { differenceQuotients, reconstruct } from './local/reconstruct.js';
export { residualNorms, type ResidualNorms } from './local/residual-norms.js';
export type {
  DiffusionCondition,
  DiffusionModel,
  ElasticityCondition,
  ElasticityModel,
  FlowCondition,
  Model,
  ModelDefinition,
  ModelKeys,
  NavierStokesModel,
} from './models/description.js';
export { expandModel, type Expansion } from './models/expand.js';
export type { DirichletValue, FieldDefinition, ProblemDefinition, Stabilisation } from './problem/definition.js';
export type { Field } from './problem/fields.js';
export { defineProblem, type Problem } from './problem/problem.js';
export type { Solution, SolveOptions, Start } from './solve/newton.js';
export { solveDiscrete } from './solve/solve.js';
export type { Evolution } from './time/evolution.js';
export { timeFeatures, type TimeFeatures } from './time/features.js';
export { interpolationMap } from './time/interpolation-map.js';
export type { Linearisation } from './time/operators.js';
export type { Reading } from './time/readings.js';
export type { ReducedGoals, Reduction } from './time/reductions.js';
export { Semidiscretisation, type Instant } from './time/semidiscretisation.js';
export { Transfer } from './time/transfer.js';
export { diffusionGuard } from './fit/diffusion-guard.js';
export { defineFamily, type Family } from './problem/family.js';
export { Sensitivity, type Direction, type Lagrangian } from './discrete/sensitivity.js';
export { exactJacobian } from './solve/exact-jacobian.js';
export { withFeatures } from './broken/features.js';
export { solveBrokenFirst } from './broken/first-solve.js';
export { brokenProblem, usesFaces, type BrokenProblem, type LinearisationKind } from './broken/forms.js';
export { iterate, type BrokenSolution, type IterationOptions } from './broken/iterate.js';
export type { Operator, SolverKind } from './broken/operator.js';
export type { BrokenSpace } from './broken/space.js';
export { BrokenSystem } from './broken/system.js';
export { reconstructOnPatches } from './broken/reconstruct.js';
export { topModesAlong } from './broken/top-modes.js';
export { brokenFields, carryOver, type Origin } from './broken/transfer.js';
