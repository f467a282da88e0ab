export { adapt, type AdaptOptions, type Cycle, type CycleFields, type GoalValue } from './adapt.js';
export type { Tolerance } from './goal-state.js';
