export { adaptInTime } from './adapt.js';
export type { Frame, TransientCycle, TransientGoal } from './cycle.js';
export type { TransientMethod, TransientOptions } from './method.js';
