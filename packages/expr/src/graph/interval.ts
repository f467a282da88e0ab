import { OPERATIONS, type Operation } from './operations.js';
import type { Scalar, Variable } from './scalar.js';
import { nodesOf } from './traverse.js';

/** Closed, and perhaps infinite. */
export type Interval = readonly [low: number, high: number];

const EVERYTHING: Interval = [-Infinity, Infinity];
const holdsZero = ([low, high]: Interval): boolean => low <= 0 && high >= 0;
const clamp = ([low, high]: Interval, least: number, most: number): Interval => [
  Math.min(Math.max(low, least), most),
  Math.min(Math.max(high, least), most),
];

function hull(a: number, b: number, c: number, d: number): Interval {
  const low = Math.min(a, b, c, d);
  return Number.isNaN(low) ? EVERYTHING : [low, Math.max(a, b, c, d)];
}

/** The range of an operation that is monotone in each operand. */
function atCorners(operation: Operation, a: Interval, b?: Interval): Interval {
  const compute: (...operands: number[]) => number = OPERATIONS[operation];
  if (b) return hull(compute(a[0], b[0]), compute(a[0], b[1]), compute(a[1], b[0]), compute(a[1], b[1]));
  const first = compute(a[0]);
  const last = compute(a[1]);
  return hull(first, last, first, last);
}

function magnitude(a: Interval): Interval {
  const [low, high] = atCorners('abs', a);
  return [holdsZero(a) ? 0 : low, high];
}

/** Whether `phase` plus some multiple of `period` lies in the interval. */
function reaches([low, high]: Interval, phase: number, period: number): boolean {
  return Math.ceil((low - phase) / period) <= Math.floor((high - phase) / period);
}

function powerRange(a: Interval, b: Interval): Interval {
  if (b[0] !== b[1] || !Number.isInteger(b[0])) return atCorners('pow', clamp(a, 0, Infinity), b);
  if (b[0] % 2 === 0) return atCorners('pow', magnitude(a), b);
  return b[0] < 0 && holdsZero(a) ? EVERYTHING : atCorners('pow', a, b);
}

function operationRange(operation: Operation, a: Interval, b: Interval, c: Interval): Interval {
  switch (operation) {
    case 'multiply':
      return hull(a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]);
    case 'divide':
      return holdsZero(b) ? EVERYTHING : atCorners(operation, a, b);
    case 'pow':
      return powerRange(a, b);
    case 'sin':
    case 'cos': {
      const crest = operation === 'sin' ? Math.PI / 2 : 0;
      const [low, high] = atCorners(operation, a);
      return [reaches(a, crest + Math.PI, 2 * Math.PI) ? -1 : low, reaches(a, crest, 2 * Math.PI) ? 1 : high];
    }
    case 'tan':
      return reaches(a, Math.PI / 2, Math.PI) ? EVERYTHING : atCorners(operation, a);
    case 'asin':
    case 'acos':
      return atCorners(operation, clamp(a, -1, 1));
    case 'atan2':
      return holdsZero(a) && b[0] <= 0 ? [-Math.PI, Math.PI] : atCorners(operation, a, b);
    case 'log':
    case 'sqrt':
      return atCorners(operation, clamp(a, 0, Infinity));
    case 'abs':
    case 'cosh':
      return atCorners(operation, magnitude(a));
    case 'equal':
      return a[1] < b[0] || b[1] < a[0] ? [0, 0] : [0, 1];
    case 'select':
      return a[0] === 1 ? b : a[1] === 0 ? c : hull(...b, ...c);
    default:
      return atCorners(operation, a, b);
  }
}

/** Interval arithmetic: a function that encloses, up to rounding, all values of `root` over ranges of its variables. */
export function enclosure(root: Scalar): (rangeOf: (meaning: Variable) => Interval) => Interval {
  const nodes = nodesOf([root]);
  const slots = new Map(nodes.map((node, slot) => [node, slot]));
  const operandSlots = nodes.map((node) => node.operands.map((operand) => slots.get(operand) ?? 0));
  return (rangeOf) => {
    const ranges: Interval[] = [];
    nodes.forEach(({ operation, value, variable }, slot) => {
      if (value !== undefined) ranges.push([value, value]);
      else if (variable) ranges.push(rangeOf(variable));
      else {
        const [a, b, c] = operandSlots[slot];
        ranges.push(operationRange(operation as Operation, ranges[a], ranges[b], ranges[c]));
      }
    });
    return ranges[nodes.length - 1];
  };
}
