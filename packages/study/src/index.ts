export { SolveError, type Model } from '@x/fem';
export { check, type Summary } from './check.js';
export { ProblemError, type Place } from './errors.js';
export { fieldsToVtu, type Fields } from './fields.js';
export type { Coordinates, Length, MeshDescription, Shape } from './mesh-description.js';
export type { Method, SamplingMethod } from './method.js';
export type { Progress, SamplingOptions, SolveOptions } from './options.js';
export type { NetworkSummary } from './network/check.js';
export type { GasKeys, Goal, MeasurementEntry, Problem, Simulator, Tolerance } from './problem.js';
export type {
  CycleResult,
  FitSummary,
  GoalResult,
  Histories,
  ParameterResult,
  PressureHistory,
  Result,
  Spread,
} from './result.js';
export { solve } from './solve.js';
export type { EquationSummary } from './mesh/check.js';
export { problemJsonSchema } from './input/json-schema.js';
export type { FileOptions } from './input/files.js';
export { parseProblem, type ParsedProblem } from './parse-problem.js';
