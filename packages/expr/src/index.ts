export { InputError, type Location, type Path } from './errors.js';
export { add, apply, divide, multiply, subtract, sum } from './graph/algebra.js';
export { compile, type Kernel } from './graph/compile.js';
export { differentiate, differentiateInSpace } from './graph/derivative.js';
export { enclosure, type Interval } from './graph/interval.js';
export type { Operation } from './graph/operations.js';
export { areIdentical, polynomialDegree } from './graph/polynomial.js';
export {
  constant,
  ONE,
  variable,
  ZERO,
  type Functional,
  type Jet,
  type Scalar,
  type Variable,
} from './graph/scalar.js';
export { nodesOf, rewrite, variablesOf, type VariableNode } from './graph/traverse.js';
export type { Reference } from './language/functionals.js';
export type { FieldDeclaration } from './language/names.js';
export type { Role } from './language/roles.js';
export { createScope, type Declarations, type Definition, type Formula, type Scope } from './language/scope.js';
export { determinant, inverse, type Tensor } from './language/tensor.js';
export { suggestName } from './suggest.js';
export type { Lookup } from './language/lowering.js';
export { switchOf, timeBreaks, type TimeBreak } from './time/breaks.js';
export { functionOfTime } from './time/function-of-time.js';
export { stepLimits, type StepLimit } from './time/step-limits.js';
export { acrossFace, averageOf, jumpOf } from './graph/faces.js';
