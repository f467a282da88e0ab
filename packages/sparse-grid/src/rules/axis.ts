import type { Matrix } from '../grid/tensor.js';
import type { Input } from '../inputs/distribution.js';
import type { Measure } from '../inputs/measure.js';
import { gaussRule, type Quadrature } from './gauss.js';
import { lagrangeCoefficients, lagrangeValue } from './lagrange.js';
import { lejaNode, weightedLejaPair } from './leja.js';

/** Level l has 2l + 1 nodes with `weighted-leja`, l + 1 with `leja` and `gauss`, and 2^l + 1 with `clenshaw-curtis`. */
export type Rule = 'weighted-leja' | 'leja' | 'clenshaw-curtis' | 'gauss';

/** The interpolant of one level minus that of the level below. */
interface Difference {
  /** The nodes whose values it takes. */
  readonly nodes: readonly number[];
  /** From those values to surpluses, and from surpluses to orthonormal coefficients. */
  readonly reduce: Matrix;
  readonly expand: Matrix;
  /** Its norm on independent noise of size one. */
  readonly gain: number;
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

function remembered<Value>(make: (key: number) => Value): (key: number) => Value {
  const known: Value[] = [];
  return (key) => (known[key] ??= make(key));
}

function gainOf(reduce: Matrix, expand: Matrix): number {
  const square = (matrix: Matrix, count: number, start: number, stride: number): number =>
    upTo(count).reduce((sum, k) => sum + matrix.entries[start + k * stride] ** 2, 0);
  const squares = upTo(reduce.rows).map(
    (k) => square(reduce, reduce.columns, k * reduce.columns, 1) * square(expand, expand.rows, k, expand.columns),
  );
  return Math.sqrt(squares.reduce((sum, value) => sum + value));
}

/** The levels of one rule for one measure. Nodes are numbered; node 0 is the only one of level 0. */
export class Axis {
  readonly positions: number[];
  readonly topLevel: number;

  constructor(
    readonly measure: Measure,
    readonly rule: Rule,
  ) {
    this.positions = [rule === 'weighted-leja' || rule === 'gauss' ? measure.recurrence.centre[0] : 0];
    const most = measure.powers ? 256 : 128;
    this.topLevel = { 'weighted-leja': most / 2, leja: most / 2, 'clenshaw-curtis': 9, gauss: most / 2 }[rule];
  }

  count(level: number): number {
    if (this.rule === 'clenshaw-curtis') return level === 0 ? 1 : 2 ** level + 1;
    return this.rule === 'weighted-leja' ? 2 * level + 1 : level + 1;
  }

  /** Whether a term of this degree in a surplus shows that later levels will change the mean. */
  feedsMean(degree: number): boolean {
    if (this.rule === 'leja') return true;
    if (this.rule === 'gauss') return degree === 0;
    if (this.measure.symmetric) return degree % 2 === 0;
    return degree !== 1 || this.rule === 'clenshaw-curtis';
  }

  private readonly gauss = remembered((size): Quadrature => gaussRule(this.measure.recurrence, size));

  readonly nodes: (level: number) => readonly number[] = remembered((level) => {
    const { positions } = this;
    if (level === 0) return [0];
    if (this.rule === 'gauss')
      return this.gauss(level + 1).nodes.map((x) => (x === positions[0] ? 0 : positions.push(x) - 1));
    const known = this.nodes(level - 1).length;
    if (this.rule === 'leja') positions.push(lejaNode(positions));
    else if (this.rule === 'weighted-leja') positions.push(...weightedLejaPair(positions, this.measure));
    else if (level === 1) positions.push(1, -1);
    else positions.push(...upTo(known - 1).map((k) => Math.sin((Math.PI * (2 * k + 2 - known)) / 2 ** level)));
    return upTo(this.count(level));
  });

  /** The nodes of a level that the one below may lack. */
  readonly freshNodes = remembered((level) =>
    this.nodes(level).slice(this.rule === 'gauss' ? 0 : this.count(level - 1)),
  );

  readonly degrees = remembered((level) => upTo(this.count(level)));

  private coefficients(level: number, first: number): Matrix {
    const nodes = this.nodes(level).map((node) => this.positions[node]);
    // Levels share Gauss rules of a few sizes.
    const size = this.rule === 'gauss' ? nodes.length : 2 ** Math.ceil(Math.log2(Math.max(nodes.length - 1, 1))) + 1;
    return lagrangeCoefficients(nodes, first, this.measure.recurrence, this.gauss(size));
  }

  /** From the values at a level's nodes to the orthonormal coefficients of their interpolant. */
  readonly interpolation = remembered((level) => this.coefficients(level, 0));

  readonly difference = remembered((level): Difference => {
    const { nodes, reduce, expand } =
      this.rule === 'gauss' ? this.separateDifference(level) : this.nestedDifference(level);
    return { nodes, reduce, expand, gain: gainOf(reduce, expand) };
  });

  private nestedDifference(level: number): Omit<Difference, 'gain'> {
    const nodes = this.nodes(level);
    const old = this.positions.slice(0, this.count(level - 1));
    const [rows, columns] = [nodes.length - old.length, nodes.length];
    const entries = new Float64Array(rows * columns);
    for (let row = 0; row < rows; row++) {
      entries[row * columns + old.length + row] = 1;
      for (let k = 0; k < old.length; k++)
        entries[row * columns + k] = -lagrangeValue(old, k, this.positions[old.length + row]);
    }
    return { nodes, reduce: { rows, columns, entries }, expand: this.coefficients(level, old.length) };
  }

  private separateDifference(level: number): Omit<Difference, 'gain'> {
    const [fine, coarse] = [this.interpolation(level), this.interpolation(level - 1)];
    const [rows, columns] = [fine.rows, fine.columns + coarse.columns];
    const entries = new Float64Array(rows * columns);
    const identity = new Float64Array(rows * rows);
    for (let row = 0; row < rows; row++) {
      identity[row * (rows + 1)] = 1;
      entries.set(fine.entries.subarray(row * rows, (row + 1) * rows), row * columns);
      if (row === coarse.rows) continue;
      for (let k = 0; k < coarse.columns; k++)
        entries[row * columns + rows + k] = -coarse.entries[row * coarse.columns + k];
    }
    return {
      nodes: [...this.nodes(level), ...this.nodes(level - 1)],
      reduce: { rows, columns, entries },
      expand: { rows, columns: rows, entries: identity },
    };
  }
}

const RULES: readonly Rule[] = ['weighted-leja', 'leja', 'clenshaw-curtis', 'gauss'];
const known = new WeakMap<Measure, Partial<Record<Rule, Axis>>>();

export function axesOf(inputs: readonly Input[], rule: Rule = 'weighted-leja'): Axis[] {
  if (!RULES.includes(rule)) throw new RangeError(`There is no rule "${rule}"; choose one of ${RULES.join(', ')}`);
  return inputs.map(({ measure }, k) => {
    if (!measure.powers && (rule === 'leja' || rule === 'clenshaw-curtis')) {
      throw new RangeError(
        `The rule "${rule}" needs bounded inputs, and input ${k} is not; choose "weighted-leja" or "gauss"`,
      );
    }
    const axes = known.get(measure) ?? {};
    known.set(measure, axes);
    return (axes[rule] ??= new Axis(measure, rule));
  });
}
