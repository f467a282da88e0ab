// For Goalpost's own packages. Any release may change it.
export { add, apply, divide, multiply, subtract, sum } from './graph/algebra.js';
export { differentiateInSpace } from './graph/derivative.js';
export type { Operation } from './graph/operations.js';
export { areIdentical, polynomialDegree } from './graph/polynomial.js';
export { constant, ONE, variable, ZERO, type Jet, type Variable } from './graph/scalar.js';
export { nodesOf, rewrite, variablesOf, type VariableNode } from './graph/traverse.js';
export type { Reference } from './language/functionals.js';
export { determinant, inverse } from './language/tensor.js';
export { suggestName } from './suggest.js';
export { switchOf, timeBreaks, type TimeBreak } from './time/breaks.js';
export { functionOfTime } from './time/function-of-time.js';
export { stepLimits, type StepLimit } from './time/step-limits.js';
export { acrossFace, averageOf, jumpOf } from './graph/faces.js';
