export { adapt, type AdaptOptions } from './adapt.js';
export type { CombinedGoal, Cycle, CycleFields, GoalValue } from './cycle.js';
export type { Split } from './estimate/estimator.js';
export type { Method } from './method.js';
export type { Tolerance } from './tolerance.js';
