export { InputError } from '@x/expr';
export { dataErrors, type WeightedSolution } from './discrete/data-errors.js';
export {
  countDofs,
  Discretisation,
  type DiscretisationOptions,
  type Goal,
  type LinearisedGoal,
} from './discrete/discretisation.js';
export type { Jacobian } from './discrete/jacobian.js';
export { liftingOf } from './discrete/lifting.js';
export { nodalFields, sampleField, type NodalField } from './discrete/nodal-field.js';
export { normsAtVertices, shareAmongVertices, stiffnessAtVertices } from './discrete/partition.js';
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
