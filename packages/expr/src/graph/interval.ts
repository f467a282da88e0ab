import { operate, type Operation } from './operations.js';
import type { Scalar, Variable } from './scalar.js';
import { nodesOf } from './traverse.js';

export type Interval = readonly [low: number, high: number];

const EVERYTHING: Interval = [-Infinity, Infinity];
const holdsZero = ([low, high]: Interval): boolean => low <= 0 && high >= 0;
const clamp = ([low, high]: Interval, least: number, most: number): Interval => [
  Math.min(Math.max(low, least), most),
  Math.min(Math.max(high, least), most),
];

function hull(...values: number[]): Interval {
  return values.some(Number.isNaN) ? EVERYTHING : [Math.min(...values), Math.max(...values)];
}

/** The range of an operation that is monotone in each operand. */
function atCorners(operation: Operation, a: Interval, b: Interval = a): Interval {
  const at = (i: number, j: number): number => operate(operation, [a[i], b[j]]);
  return hull(at(0, 0), at(0, 1), at(1, 0), at(1, 1));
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

function operationRange(operation: Operation, [a, b, c]: readonly Interval[]): Interval {
  switch (operation) {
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
        const operands = operandSlots[slot].map((operand) => ranges[operand]);
        ranges.push(operationRange(operation as Operation, operands));
      }
    });
    return ranges[nodes.length - 1];
  };
}
