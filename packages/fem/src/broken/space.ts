import { referenceCell, type Mesh, type ReferenceCell } from '@x/mesh';
import type { Field } from '../problem/fields.js';
import { range } from '../vectors.js';
import { modeCount } from './modes.js';

export interface BrokenComponent {
  readonly field: string;
  readonly index: number;
  /** How far its degree lies below the cell's. */
  readonly lag: number;
}

/** A pressure needs a lower degree than its velocity, since nothing stabilises it. */
export function brokenComponents(fields: readonly Field[]): BrokenComponent[] {
  const degreeOf = ({ degree, constrains, coercive }: Field): number =>
    Math.min(degree, (coercive ? Infinity : (fields.find(({ name }) => name === constrains)?.degree ?? Infinity)) - 1);
  const highest = Math.max(...fields.map(degreeOf));
  return fields.flatMap((field) =>
    range(field.components).map((index) => ({ field: field.name, index, lag: highest - degreeOf(field) })),
  );
}

/** Discontinuous polynomials with a degree per cell. A cell's unknowns are the modes of one component after the other. */
export class BrokenSpace {
  readonly cell: ReferenceCell;
  readonly size: number;
  /** Of component c in a cell at `cell * components.length + c`. */
  readonly starts: Int32Array;
  readonly cellStarts: Int32Array;

  constructor(
    readonly mesh: Mesh,
    readonly components: readonly BrokenComponent[],
    readonly degrees: Uint8Array,
  ) {
    const { length } = components;
    this.cell = referenceCell(mesh.shape);
    this.starts = new Int32Array(mesh.cellCount * length + 1);
    for (let k = 0; k + 1 < this.starts.length; k++)
      this.starts[k + 1] = this.starts[k] + modeCount(this.cell, this.degreeOf(Math.floor(k / length), k % length));
    this.cellStarts = this.starts.filter((_, k) => k % length === 0);
    this.size = this.starts[mesh.cellCount * length];
  }

  degreeOf(cell: number, component: number): number {
    return Math.max(0, this.degrees[cell] - this.components[component].lag);
  }

  start(cell: number, component: number): number {
    return this.starts[cell * this.components.length + component];
  }

  count(cell: number, component: number): number {
    return this.start(cell, component + 1) - this.start(cell, component);
  }

  /** The component of each unknown. */
  componentNumbers(): Uint16Array {
    const numbers = new Uint16Array(this.size);
    for (let k = 0; k + 1 < this.starts.length; k++)
      numbers.fill(k % this.components.length, this.starts[k], this.starts[k + 1]);
    return numbers;
  }

  numberOf(field: string, index: number): number {
    return this.components.findIndex((component) => component.field === field && component.index === index);
  }

  /** Cuts off or pads a vector of other degrees on the same mesh. Entries past the unknowns are kept. */
  take(from: BrokenSpace, vector: Float64Array): Float64Array {
    const result = new Float64Array(this.size + vector.length - from.size);
    result.set(vector.subarray(from.size), this.size);
    for (let k = 0; k + 1 < this.starts.length; k++) {
      const count = Math.min(this.starts[k + 1] - this.starts[k], from.starts[k + 1] - from.starts[k]);
      for (let i = 0; i < count; i++) result[this.starts[k] + i] = vector[from.starts[k] + i];
    }
    return result;
  }

  /** Per cell, the inner product of two vectors. */
  productsByCell(a: Float64Array, b: Float64Array): Float64Array {
    const products = new Float64Array(this.mesh.cellCount);
    for (let cell = 0; cell < products.length; cell++)
      for (let i = this.cellStarts[cell]; i < this.cellStarts[cell + 1]; i++) products[cell] += a[i] * b[i];
    return products;
  }

  /** Per field and cell, the Euclidean norm of the entries for modes that `lower` lacks. */
  normsBeyond(lower: BrokenSpace, vector: Float64Array): Float64Array[] {
    const { components, mesh } = this;
    return [...new Set(components.map(({ field }) => field))].map((field) => {
      const squares = new Float64Array(mesh.cellCount);
      components.forEach((component, c) => {
        for (let cell = 0; component.field === field && cell < mesh.cellCount; cell++)
          for (let i = this.start(cell, c) + lower.count(cell, c); i < this.start(cell, c + 1); i++)
            squares[cell] += vector[i] ** 2;
      });
      return squares.map(Math.sqrt);
    });
  }
}
