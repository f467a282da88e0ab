import type { Vector, Vectors } from './dense.js';
import type { Regularisation } from './options.js';

const KINDS = {
  'a finite number': (): boolean => true,
  'a positive number': (x: number): boolean => x > 0,
  'zero or a positive number': (x: number): boolean => x >= 0,
  'a whole number': (x: number): boolean => x >= 0 && Number.isInteger(x),
  'a number from 0 to 1': (x: number): boolean => x >= 0 && x <= 1,
  'a number between 0 and 1': (x: number): boolean => x > 0 && x < 1,
};
type Kind = keyof typeof KINDS;

export function checked(name: string, value: number, kind: Kind = 'a finite number'): number {
  if (Number.isFinite(value) && KINDS[kind](value)) return value;
  throw new RangeError(`${name} must be ${kind}, but is ${typeof value === 'string' ? `"${value}"` : value}.`);
}

export function checkLength(name: string, list: ArrayLike<unknown> | undefined, length: number): void {
  if (list?.length !== length)
    throw new RangeError(`${name} must be a list of length ${length}, but has ${list?.length ?? 'no'} entries.`);
}

/** A single number stands for a list of equal ones. */
export function checkedList(name: string, list: number | Vector, length: number, kind?: Kind): number[] {
  if (typeof list === 'number') return new Array<number>(length).fill(checked(name, list, kind));
  checkLength(name, list, length);
  return Array.from(list, (value, i) => checked(`${name}[${i}]`, value, kind));
}

export function checkedJacobian(rows: Vectors): number[][] {
  if (!rows?.[0]?.length) throw new RangeError('jacobian must have a row per value and a column per parameter.');
  return rows.map((row, i) => checkedList(`jacobian[${i}]`, row, rows[0].length));
}

export function checkedNames(names: readonly string[] | undefined, length: number): readonly string[] {
  if (!names) return Array.from({ length }, (_, j) => `p${j + 1}`);
  checkLength('names', names, length);
  const repeated = names.find((name, j) => names.indexOf(name) < j);
  if (repeated !== undefined) throw new RangeError(`names holds "${repeated}" twice.`);
  return names;
}

/** The weight of the regularisation on each parameter. */
export function checkedPenalties(regularisation: Regularisation | undefined, length: number): number[] {
  if (regularisation && regularisation.weight === undefined)
    throw new RangeError('regularisation must be { weight, centre? }, but has no weight.');
  return checkedList('regularisation.weight', regularisation?.weight ?? 0, length, 'zero or a positive number');
}
