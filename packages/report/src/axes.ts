import { scaleLinear, scaleLog } from 'd3-scale';
import type { Axis } from './data.js';
import { digitsFor, extent, shortNumber } from './drawing.js';

export interface Ruler {
  /** The coordinate of a value; not finite if it has none. */
  place(value: number): number;
  readonly ticks: readonly { readonly value: number; readonly text: string }[];
}

const TICKS = 6;
/** The share of an axis that stays free at each end. */
const MARGIN = 0.04;

function logRuler(low: number, high: number, ends: readonly number[]): Ruler {
  const room = Math.max((high / low) ** MARGIN, high < 2 * low ? 1.5 : 1);
  const scale = scaleLog([low / room, high * room], ends);
  const all = scale.ticks(TICKS);
  const leading = (digits: string): number[] => all.filter((value) => digits.includes(value.toExponential(0)[0]));
  const values = high < 3 * low ? all : (['1', '125', '12357'].map(leading).find(({ length }) => length >= 3) ?? all);
  return { place: scale, ticks: values.map((value) => ({ value, text: shortNumber(value) })) };
}

function linearRuler(low: number, high: number, ends: readonly number[]): Ruler {
  const size = Math.max(-low, high);
  // A constant has no range, or one of round-off.
  const room = high - low > 1e-13 * size ? MARGIN * (high - low) : 0.1 * size || 1;
  const scale = scaleLinear([low - room, high + room], ends);
  const digits = digitsFor(low - room, high + room) + 1;
  const values = scale.ticks(digits > 6 ? 3 : TICKS);
  return { place: scale, ticks: values.map((value) => ({ value, text: shortNumber(value, digits) })) };
}

export function rulerOf({ log, range }: Axis, data: readonly ArrayLike<number>[], ends: readonly number[]): Ruler {
  const [low, high] = extent(range ? [range] : data, log);
  return low > high ? { place: () => NaN, ticks: [] } : (log ? logRuler : linearRuler)(low, high, ends);
}
