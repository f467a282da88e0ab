export { adapt, type AdaptOptions } from './adapt.js';
export type { Cycle, CycleFields, GoalValue } from './cycle.js';
export type { Tolerance } from './goal-state.js';
