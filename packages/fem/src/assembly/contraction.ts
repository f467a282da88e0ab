import type { Jet } from '@x/expr/internal';
import type { Rule } from '../elements/quadrature.js';
import { memo } from '../memo.js';
import type { Coupling } from '../problem/structure.js';
import { componentOf, type Component, type Space } from '../space/space.js';
import { factorOf, paddedToPairs, rowsOf, type Factor, type Recorder, type Register } from '../tape/recorder.js';
import { range } from '../vectors.js';

// From the values of an integrand at the points to a cell's integral, vector or matrix. Each returns its output rows.

/** One derivative of the basis of a component, at the points of a rule. */
interface Basis {
  readonly component: Component;
  readonly table: Float64Array;
}

function basisOf(space: Space, { points }: Rule, { field, component: index, axes }: Jet): Basis {
  const component = componentOf(space, field, index);
  return { component, table: component.element.tabulate(points, axes) };
}

const moments = new WeakMap<Float64Array, WeakMap<Float64Array, Factor>>();

/** Integrates values at the points against each function of a basis. */
const momentsOf = ({ table, component: { element } }: Basis, { weights }: Rule): Factor =>
  memo(
    memo(moments, table, () => new WeakMap<Float64Array, Factor>()),
    weights,
    () => factorOf(element.size, weights.length, (i, q) => weights[q] * table[q * element.size + i]),
  );

export function recordIntegral(recorder: Recorder, { weights }: Rule, density: Register): Register[] {
  const integral = recorder.allocate(1);
  const factor = factorOf(1, weights.length, (_, q) => weights[q]);
  recorder.multiply(integral, 1, factor, density);
  return [integral];
}

export function recordVector(
  recorder: Recorder,
  space: Space,
  rule: Rule,
  jets: readonly Jet[],
  coefficients: readonly Register[],
): Register[] {
  const outputs = new Array<Register>(space.dofsPerCell).fill(recorder.constant(0));
  const sums = new Map<Component, Register>();
  jets.forEach((jet, k) => {
    const basis = basisOf(space, rule, jet);
    const { offset, element } = basis.component;
    const adds = sums.has(basis.component);
    const sum = memo(sums, basis.component, () => recorder.allocate(element.size));
    recorder.multiply(sum, element.size, momentsOf(basis, rule), coefficients[k], adds);
    for (let i = 0; i < element.size; i++) outputs[offset + i] = rowsOf(sum, i);
  });
  return outputs;
}

interface Product {
  readonly test: Basis;
  readonly trial: Basis;
  readonly coefficient: Register;
}

const integrals = new WeakMap<Factor, WeakMap<Float64Array, Float64Array>>();

/** The integral of each test function times each trial function, column by column. */
function integralsOf({ test, trial }: Product, rule: Rule): Float64Array {
  const factor = momentsOf(test, rule);
  const known = memo(integrals, factor, () => new WeakMap<Float64Array, Float64Array>());
  return memo(known, trial.table, () => {
    const [height, width] = [test.component.element.size, trial.component.element.size];
    const sums = new Float64Array(height * width);
    for (let q = 0; q < rule.weights.length; q++) {
      for (let j = 0; j < width; j++) {
        const weight = rule.weights[q] * trial.table[q * width + j];
        for (let i = 0; i < height; i++) sums[j * height + i] += weight * test.table[q * height + i];
      }
    }
    return sums;
  });
}

/** The part of a cell's matrix that couples one test component with one trial component, column by column. */
class Block {
  readonly entries: Register;
  /** The rows of each column, which may end at the diagonal, and where in `entries` each begins. */
  readonly heights: readonly number[];
  readonly starts: number[] = [0];
  private isBegun = false;

  constructor(
    private readonly recorder: Recorder,
    private readonly rule: Rule,
    private readonly height: number,
    private readonly width: number,
    upperOnly: boolean,
  ) {
    this.heights = range(width).map((j) => (upperOnly ? j + 1 : height));
    this.heights.forEach((rows, j) => this.starts.push(this.starts[j] + paddedToPairs(rows)));
    this.entries = recorder.allocate(this.starts[width]);
  }

  /** With coefficients that are constant on the cell, the integrals of the basis products are known beforehand. */
  addConstant(products: readonly Product[]): void {
    const { recorder, heights, starts, height, width } = this;
    const addresses = [...new Set(products.map(({ coefficient }) => coefficient.address))];
    if (addresses.length === 0) return;
    const [rows, depth] = [starts[width], addresses.length];
    const table = new Float64Array(rows * depth);
    for (const product of products) {
      const known = integralsOf(product, this.rule);
      const k = addresses.indexOf(product.coefficient.address);
      for (let j = 0; j < width; j++)
        for (let i = 0; i < heights[j]; i++) table[(starts[j] + i) * depth + k] += known[j * height + i];
    }
    const lined = recorder.allocate(depth);
    addresses.forEach((address, k) => recorder.scale(rowsOf(lined, k), 1, { address, step: 0 }, COPY, false));
    const factor = factorOf(rows, depth, (row, k) => table[row * depth + k]);
    recorder.multiply(this.entries, rows, factor, lined);
    recorder.release(lined);
    this.isBegun = true;
  }

  /** The products share their derivative of the test function, so they are summed before they are integrated. */
  addVarying(products: readonly Product[]): void {
    const { recorder, rule, heights, starts, width } = this;
    const count = rule.weights.length;
    const weighted = recorder.allocate(count);
    for (let j = 0; j < width; j++) {
      products.forEach(({ trial: { table }, coefficient }, k) =>
        recorder.scale(weighted, count, coefficient, { table, first: j, stride: width }, k > 0),
      );
      const column = rowsOf(this.entries, starts[j]);
      recorder.multiply(column, heights[j], momentsOf(products[0].test, rule), weighted, this.isBegun);
    }
    recorder.release(weighted);
    this.isBegun = true;
  }
}

const COPY = { table: Float64Array.of(1), first: 0, stride: 0 };

/** Row by row. Of a symmetric matrix only the upper triangle is computed. */
export function recordMatrix(
  recorder: Recorder,
  space: Space,
  rule: Rule,
  couplings: readonly Coupling[],
  coefficients: readonly Register[],
  symmetric: boolean,
): Register[] {
  const size = space.dofsPerCell;
  const outputs = new Array<Register>(size * size).fill(recorder.constant(0));
  const all = couplings.map(({ test, trial }, k): Product => {
    return { test: basisOf(space, rule, test), trial: basisOf(space, rule, trial), coefficient: coefficients[k] };
  });
  for (const test of space.components) {
    for (const trial of space.components) {
      const products = all.filter((product) => product.test.component === test && product.trial.component === trial);
      if (products.length === 0 || (symmetric && trial.offset < test.offset)) continue;
      const block = new Block(recorder, rule, test.element.size, trial.element.size, symmetric && test === trial);
      block.addConstant(products.filter(({ coefficient }) => coefficient.step === 0));
      const varying = products.filter(({ coefficient }) => coefficient.step > 0);
      for (const table of new Set(varying.map((product) => product.test.table)))
        block.addVarying(varying.filter((product) => product.test.table === table));
      block.heights.forEach((rows, j) => {
        for (let i = 0; i < rows; i++) {
          const entry = rowsOf(block.entries, block.starts[j] + i);
          outputs[(test.offset + i) * size + trial.offset + j] = entry;
          if (symmetric) outputs[(trial.offset + j) * size + test.offset + i] = entry;
        }
      });
    }
  }
  return outputs;
}
