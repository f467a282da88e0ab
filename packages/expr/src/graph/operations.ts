/** A factor below this counts as zero in `guardedProduct`; its square would underflow. */
export const VANISHING = 1e-150;

/** What each operation of the scalar graph computes. Conditions are 1 or 0. */
export const OPERATIONS = {
  add: (a: number, b: number): number => a + b,
  subtract: (a: number, b: number): number => a - b,
  multiply: (a: number, b: number): number => a * b,
  /** Zero where `a` is, even if `b` is infinite: the chain rule through `sqrt` at a double root. */
  guardedProduct: (a: number, b: number): number => (Math.abs(a) < VANISHING ? 0 : a * b),
  divide: (a: number, b: number): number => a / b,
  negate: (a: number): number => -a,
  pow: Math.pow,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  exp: Math.exp,
  log: Math.log,
  sqrt: Math.sqrt,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  min: Math.min,
  max: Math.max,
  // A comparison hands NaN on, so that undefined data cannot hide behind a condition.
  less: (a: number, b: number): number => (a < b ? 1 : a >= b ? 0 : NaN),
  equal: (a: number, b: number): number => (a === b ? 1 : a < b || a > b ? 0 : NaN),
  and: (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b),
  or: (a: number, b: number): number => (a === 1 || b === 1 ? 1 : a + b),
  not: (a: number): number => 1 - a,
  select: (condition: number, a: number, b: number): number => (condition === 1 ? a : condition === 0 ? b : NaN),
};

export type Operation = keyof typeof OPERATIONS;

export function operate(operation: Operation, values: readonly number[]): number {
  const compute: (...operands: number[]) => number = OPERATIONS[operation];
  return compute(...values);
}
