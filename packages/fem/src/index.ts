export { InputError } from '@x/expr';
export {
  Discretisation,
  type DiscretisationOptions,
  type Goal,
  type LinearisedGoal,
} from './discrete/discretisation.js';
export type { Accuracy, Jacobian } from './discrete/jacobian.js';
export { nodalFields, sampleField, type NodalField } from './discrete/nodal-field.js';
export { SolveError } from './errors.js';
export { fitMesh } from './fit/fit-mesh.js';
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
