export { SolveError } from '@x/fem';
export { check, type Summary } from './check.js';
export { ProblemError, type Place } from './errors.js';
export { fieldsToVtu, type Fields } from './fields.js';
export type { Coordinates, Length, MeshDescription, Shape } from './mesh-description.js';
export type { Method, Problem, Tolerance } from './problem.js';
export type { CycleResult, GoalResult, Result } from './result.js';
export { solve, type Progress, type SolveOptions } from './solve.js';
export type { FileOptions } from './stationary/domain.js';
