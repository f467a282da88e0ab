import { InputError, type Path, type Scalar, type Scope } from '@x/expr';
import { add, constant, multiply, variablesOf } from '@x/expr/internal';
import type { Quantity } from './description.js';
import { splitUnit, unitNames, unitOf, type Dimension, type Unit } from './units.js';

export function refuse(path: Path, message: string, suggestion: string, onKey = false): never {
  throw new InputError(message, { path, ...(onKey && { onKey }) }, suggestion);
}

/** A number followed by a word, which can only be meant as a unit. */
const STRANGE_UNIT = /^(?:[-+]?[\d.]+(?:e[-+]?\d+)?|\(.*\))\s*([\p{L}°%].*)$/iu;

/** Turns quantities into SI units. Messages name the element by the path. */
export class Quantities {
  /** Of the gas, once it is known. */
  normDensity = NaN;

  constructor(private readonly scope: Scope) {}

  private split(given: Quantity, dimension: Dimension | undefined, path: Path): { formula: Quantity; unit: Unit } {
    const what = `${path.join('.')}: "${given}"`;
    const { formula, unit: name } = typeof given === 'number' ? { formula: given } : splitUnit(given);
    if (!dimension) {
      if (name !== undefined) refuse(path, `${what} has the unit ${name}, but is a pure number`, 'Remove the unit.');
      return { formula, unit: { factor: 1 } };
    }
    const unit = unitOf(dimension, name ?? '');
    if (unit) return { formula, unit };
    const choices = unitNames(dimension).filter((other) => !/_|meter|Celsius|^1000m/.test(other));
    const stray = name ?? (Number.isNaN(Number(given)) ? STRANGE_UNIT.exec(String(given).trim())?.[1] : undefined);
    return refuse(
      path,
      stray === undefined ? `${what} has no unit` : `${what} has the unit ${stray}, which is none for a ${dimension}`,
      `End a ${dimension} with one of: ${choices.join(', ')}.`,
    );
  }

  /** It may depend on the time. */
  varying(given: Quantity, dimension: Dimension | undefined, path: Path): Scalar {
    const { formula, unit } = this.split(given, dimension, path);
    const number = this.scope.scalar(formula, path);
    if (variablesOf([number]).some(({ variable }) => variable.kind !== 'time'))
      refuse(path, `${path.join('.')} depends on the solution`, 'Use numbers, parameters and t alone.');
    const factor = unit.factor * (unit.isVolume ? this.normDensity : 1);
    const value = add(multiply(constant(factor), number), constant(unit.offset ?? 0));
    if (!Number.isFinite(value.value ?? 0)) refuse(path, `${path.join('.')} is not finite`, 'Check the formula.');
    return value;
  }

  fixed(given: Quantity, dimension: Dimension | undefined, path: Path): number {
    return (
      this.varying(given, dimension, path).value ??
      refuse(path, `${path.join('.')} cannot change with time`, 'Remove t.')
    );
  }

  positive(given: Quantity, dimension: Dimension | undefined, path: Path): number {
    const value = this.fixed(given, dimension, path);
    return value > 0 ? value : refuse(path, `${path.join('.')} must be positive, but is ${given}`, 'Check the sign.');
  }

  /** The entries of a schedule, in the order of their times. */
  timed<Value>(given: Readonly<Record<string, Value>>, path: Path): { time: number; value: Value; path: Path }[] {
    const entries = Object.entries(given).map(([key, value]) => {
      try {
        return { time: this.fixed(key, 'time', path), value, path: [...path, key] };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return refuse([...path, key], error.message, error.suggestion, true);
      }
    });
    if (entries.length === 0) refuse(path, `${path.join('.')} is empty`, 'Give a value, or values by time.');
    entries.sort((a, b) => a.time - b.time);
    const twice = entries.find(({ time }, k) => time === entries[k - 1]?.time);
    if (twice) refuse(twice.path, `${path.join('.')} has two values at ${twice.path.at(-1)}`, 'Remove one.', true);
    return entries;
  }
}
