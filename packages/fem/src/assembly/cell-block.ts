import { TABLE_PADDING } from '../elements/lagrange.js';
import type { Component } from '../space/space.js';
import { addProduct, paddedToThree } from './product.js';

/** The couplings of one derivative of the test function with any derivatives of the trial function. */
export interface TestRow {
  readonly table: Float64Array;
  /** `output` is the kernel's output that holds the coefficient. */
  readonly trials: readonly { readonly table: Float64Array; readonly output: number }[];
}

/** The part of a cell's matrix that couples one test component with one trial component. */
export class CellBlock {
  private readonly test: Component;
  private readonly trial: Component;
  private readonly rows: readonly TestRow[];
  private readonly weights: Float64Array;
  /** Only the upper triangle is wanted. */
  private readonly upper: boolean;
  private readonly stride: number;
  private readonly entries: Float64Array;
  private readonly weighted: Float64Array;
  /** With coefficients that are constant on the cell, the integrals of the basis products are known beforehand. */
  private readonly integrated: { readonly output: number; readonly entries: Float64Array }[] | undefined;

  constructor(
    test: Component,
    trial: Component,
    rows: readonly TestRow[],
    weights: Float64Array,
    traits: { constant: boolean; symmetric: boolean },
  ) {
    this.test = test;
    this.trial = trial;
    this.rows = rows;
    this.weights = weights;
    this.upper = traits.symmetric && test === trial;
    this.stride = paddedToThree(trial.element.size);
    this.entries = new Float64Array(paddedToThree(test.element.size) * this.stride);
    this.weighted = new Float64Array(weights.length * trial.element.size + TABLE_PADDING);
    this.integrated = traits.constant ? this.integrateProducts() : undefined;
  }

  /** Writes the block into the cell's matrix, from the kernel's outputs of `count` numbers each. */
  write(coefficients: Float64Array, count: number, local: Float64Array, localSize: number): void {
    const { entries, integrated, rows, stride, test, trial } = this;
    entries.fill(0);
    if (integrated) {
      for (let k = 0; k < integrated.length; k++) {
        const coefficient = coefficients[integrated[k].output * count];
        const products = integrated[k].entries;
        for (let e = 0; e < entries.length; e++) entries[e] += coefficient * products[e];
      }
    } else {
      for (let k = 0; k < rows.length; k++) this.addRow(rows[k], coefficients);
    }
    const height = test.element.size;
    const width = trial.element.size;
    for (let i = 0; i < height; i++) {
      const start = (test.offset + i) * localSize + trial.offset;
      for (let j = 0; j < width; j++) local[start + j] = entries[i * stride + j];
    }
  }

  private integrateProducts(): { output: number; entries: Float64Array }[] {
    const ones = new Float64Array(this.weights.length).fill(1);
    return this.rows.flatMap(({ table, trials }) =>
      trials.map((trial) => {
        this.entries.fill(0);
        this.addRow({ table, trials: [{ table: trial.table, output: 0 }] }, ones);
        return { output: trial.output, entries: this.entries.slice() };
      }),
    );
  }

  private addRow({ table, trials }: TestRow, coefficients: Float64Array): void {
    const { weights, weighted } = this;
    const count = weights.length;
    const width = this.trial.element.size;
    weighted.fill(0);
    for (let k = 0; k < trials.length; k++) {
      const { table: basis, output } = trials[k];
      for (let q = 0; q < count; q++) {
        const factor = weights[q] * coefficients[output * count + q];
        for (let e = q * width, end = e + width; e < end; e++) weighted[e] += factor * basis[e];
      }
    }
    addProduct(table, this.test.element.size, weighted, width, count, this.entries, this.stride, this.upper);
  }
}
