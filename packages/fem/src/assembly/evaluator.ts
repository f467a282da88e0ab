import type { Kernel } from '@x/expr';
import { GEOMETRY } from '../problem/symbols.js';
import { functionSource, uniformSource, type Bindings, type FunctionSource } from './bindings.js';
import { CellGeometry, geometryOffset } from './cell-geometry.js';
import type { Patch } from './patches.js';
import { kernelOf, type Program } from './programs.js';

/** A derivative of a finite element function, to be read into one input of the kernel. */
interface JetSource extends Omit<FunctionSource, 'element'> {
  readonly slot: number;
  readonly table: Float64Array;
  readonly size: number;
  readonly differentiated: boolean;
}

/** An entry of the cell map or of its derivatives. */
interface GeometrySource {
  readonly slot: number;
  readonly values: Float64Array;
  readonly stride: number;
  readonly offset: number;
}

/** Runs a program at the same reference points of cell after cell, without allocating. Integrals are for `sweep`. */
export class Evaluator {
  readonly count: number;
  /** After `run`: `count` numbers per output. */
  readonly out: Float64Array;
  /** After `run`: the physical points. */
  readonly positions: Float64Array;
  private readonly kernel: Kernel;
  private readonly geometry: CellGeometry;
  private readonly varying: Float64Array;
  private readonly uniform: Float64Array;
  private readonly local: Float64Array;
  private readonly jetSources: JetSource[] = [];
  private readonly geometrySources: GeometrySource[] = [];
  private readonly cellSources: { slot: number; read: (cell: number) => number }[] = [];

  constructor(program: Program, patch: Patch, points: Float64Array, bindings: Bindings) {
    const { mesh } = bindings;
    const { dimension } = mesh;
    const count = points.length / dimension;
    const curvature = program.varying.some(({ variable }) => variable.field === GEOMETRY && variable.axes.length > 1);
    this.kernel = kernelOf(program);

    this.count = count;
    this.geometry = new CellGeometry(mesh, patch.facet, points, curvature);
    this.out = new Float64Array(count * program.outputs.length);
    [this.positions] = this.geometry.derivatives;
    this.varying = new Float64Array(count * program.varying.length);

    program.varying.forEach(({ variable: { kind, field, component, axes } }, slot) => {
      if (field === GEOMETRY) {
        const values = this.geometry.derivatives[axes.length];
        const offset = geometryOffset(dimension, component, axes);
        this.geometrySources.push({ slot, values, stride: values.length / count, offset });
        return;
      }
      const { element, ...source } = functionSource(bindings, kind, field, component);
      const table = element.tabulate(points, axes);
      this.jetSources.push({ slot, table, size: element.size, ...source, differentiated: axes.length > 0 });
    });
    this.local = new Float64Array(Math.max(0, ...this.jetSources.map((source) => source.size)));
    this.uniform = Float64Array.from(program.uniform, (node, slot) => {
      const source = uniformSource(node, patch, bindings);
      if (typeof source === 'number') return source;
      this.cellSources.push({ slot, read: source });
      return NaN;
    });
  }

  run(cell: number): Float64Array {
    const { count, varying, uniform, geometrySources, jetSources, cellSources } = this;
    this.geometry.moveTo(cell);
    for (let k = 0; k < geometrySources.length; k++) {
      const { slot, values, stride, offset } = geometrySources[k];
      for (let q = 0; q < count; q++) varying[slot * count + q] = values[q * stride + offset];
    }
    for (let k = 0; k < jetSources.length; k++) this.readJet(jetSources[k], cell);
    for (let k = 0; k < cellSources.length; k++) uniform[cellSources[k].slot] = cellSources[k].read(cell);
    this.kernel(count, varying, uniform, this.out);
    return this.out;
  }

  private readJet(source: JetSource, cell: number): void {
    const { slot, table, size, values, dofs, stride, offset, differentiated, hanging } = source;
    const { count, local, varying } = this;
    const base = cell * stride + offset;
    // A derivative ignores constants; taking one off keeps its digits on tiny cells.
    const level = differentiated ? values[dofs[base]] : 0;
    for (let i = 0; i < size; i++) local[i] = values[dofs[base + i]] - level;
    if (hanging?.codes[cell]) hanging.nodes.expand(hanging.codes[cell], local);
    let q = 0;
    for (; q + 2 < count; q += 3) {
      let a = 0;
      let b = 0;
      let c = 0;
      for (let i = 0, t = q * size; i < size; i++, t++) {
        const coefficient = local[i];
        a += table[t] * coefficient;
        b += table[t + size] * coefficient;
        c += table[t + 2 * size] * coefficient;
      }
      varying[slot * count + q] = a;
      varying[slot * count + q + 1] = b;
      varying[slot * count + q + 2] = c;
    }
    for (; q < count; q++) {
      let a = 0;
      for (let i = 0; i < size; i++) a += table[q * size + i] * local[i];
      varying[slot * count + q] = a;
    }
  }
}
