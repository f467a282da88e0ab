import type { Scalar } from '@x/expr';
import type { VariableNode } from '@x/expr/internal';
import { referenceCell, type Mesh } from '@x/mesh';
import { INTERIOR } from '../elements/quadrature.js';
import { memo } from '../memo.js';
import { GEOMETRY, type JetNode } from '../problem/symbols.js';
import { Code } from '../tape/format.js';
import { factorOf, rowsOf, type Factor, type Recorder, type Register } from '../tape/recorder.js';
import { functionSource, uniformSource, type Bindings, type FunctionSource } from './bindings.js';
import { CellGeometry, geometryOffset } from './cell-geometry.js';
import type { Patch } from './patches.js';
import type { Program } from './programs.js';

const sourceOf = (bindings: Bindings, { variable: { kind, field, component } }: JetNode): FunctionSource =>
  functionSource(bindings, kind, field, component);

const isSameFunction = ({ variable: a }: JetNode, { variable: b }: JetNode): boolean =>
  a.kind === b.kind && a.field === b.field && a.component === b.component;

const evaluations = new WeakMap<Float64Array, Factor>();

/**
 * The numbers that a program's tape needs of each cell: the cell map, the nodal values of each function, and the rest.
 * It depends on the elements, and not on the mesh.
 */
export class InputLayout {
  readonly count: number;
  /** Per order of derivative of the cell map. An affine cell gives its Jacobian only once. */
  readonly geometry: readonly { readonly start: number; readonly length: number }[];
  readonly functions: readonly { readonly start: number; readonly size: number; readonly node: JetNode }[];
  readonly uniform: readonly VariableNode[];
  readonly pointCount: number;
  /** Inside an affine cell the tape finds the positions from the first corner. On a facet they are snapped to it. */
  readonly fromCorner: boolean;
  private readonly affine: boolean;

  constructor(
    program: Program,
    { affine, facet }: Pick<Patch, 'affine' | 'facet'>,
    readonly points: Float64Array,
    bindings: Bindings,
  ) {
    const { dimension } = bindings.mesh;
    const isGeometry = ({ variable }: JetNode): boolean => variable.field === GEOMETRY;
    const orders = program.varying.filter(isGeometry).map(({ variable }) => variable.axes.length);
    this.pointCount = points.length / dimension;
    this.affine = affine;
    this.fromCorner = affine && facet === INTERIOR && this.pointCount > 1 && orders.includes(0);
    if (this.fromCorner) orders.push(1);
    this.uniform = program.uniform;
    let count = this.uniform.length;
    this.geometry = [0, 1, 2].map((order) => {
      const samples = !orders.includes(order) ? 0 : this.fromCorner || (affine && order > 0) ? 1 : this.pointCount;
      const length = samples * dimension ** (order + 1);
      return { start: (count += length) - length, length };
    });
    this.functions = program.varying
      .filter((node, k, all) => !isGeometry(node) && all.findIndex((other) => isSameFunction(node, other)) === k)
      .map((node) => {
        const { size } = sourceOf(bindings, node).element;
        return { start: (count += size) - size, size, node };
      });
    this.count = count;
  }

  /** Records how each variable gets its values at the points. */
  registers(recorder: Recorder, bindings: Bindings): (variable: Scalar) => Register {
    const { dimension } = bindings.mesh;
    const { inputs } = recorder;
    const { points, pointCount } = this;
    const differences = new Map<number, Register>();
    return (variable) => {
      const slot = this.uniform.indexOf(variable as VariableNode);
      if (slot >= 0) return rowsOf(inputs, slot, 0);
      const node = variable as JetNode;
      const { field, component, axes } = node.variable;
      if (field === GEOMETRY && axes.length === 0 && this.fromCorner) return this.position(recorder, component);
      if (field === GEOMETRY) {
        const { start, length } = this.geometry[axes.length];
        const varies = pointCount > 1 && !(this.affine && axes.length > 0);
        return rowsOf(inputs, start + geometryOffset(dimension, component, axes), varies ? length / pointCount : 0);
      }
      const { start, size } = this.functions[this.functions.findIndex((known) => isSameFunction(known.node, node))];
      const table = sourceOf(bindings, node).element.tabulate(points, axes);
      const factor = memo(evaluations, table, () => factorOf(pointCount, size, (q, i) => table[q * size + i]));
      const nodal = rowsOf(inputs, start);
      // A derivative ignores constants; taking one off keeps its digits on tiny cells.
      const lessFirst = (): Register => recorder.operate(Code.subtract, size, nodal, rowsOf(inputs, start, 0));
      const source = axes.length > 0 ? memo(differences, start, lessFirst) : nodal;
      const values = recorder.allocate(pointCount);
      recorder.multiply(values, pointCount, factor, source);
      return values;
    };
  }

  private position(recorder: Recorder, axis: number): Register {
    const { points, pointCount, geometry } = this;
    const dimension = points.length / pointCount;
    const factor = memo(evaluations, points, () =>
      factorOf(pointCount, dimension, (q, a) => points[q * dimension + a]),
    );
    const offsets = recorder.allocate(pointCount);
    recorder.multiply(offsets, pointCount, factor, rowsOf(recorder.inputs, geometry[1].start + axis * dimension));
    const position = recorder.operate(
      Code.add,
      pointCount,
      rowsOf(recorder.inputs, geometry[0].start + axis, 0),
      offsets,
    );
    recorder.release(offsets);
    return position;
  }
}

/** Writes the inputs of the cells of a patch. */
export class InputWriter {
  private readonly cells: ArrayLike<number>;
  private readonly stride: number;
  private readonly geometry: CellGeometry | undefined;
  /** The mesh, if its vertices are all that the tape needs. */
  private readonly simplices: Mesh | undefined;
  private readonly sources: readonly FunctionSource[];
  private readonly uniform: readonly (number | ((cell: number) => number))[];

  constructor(
    private readonly layout: InputLayout,
    patch: Patch,
    bindings: Bindings,
  ) {
    const { mesh } = bindings;
    const [positions, jacobians, hessians] = layout.geometry.map(({ length }) => length > 0);
    const atCorner = patch.affine && (layout.fromCorner || !positions);
    const points = atCorner ? new Float64Array(mesh.dimension) : layout.points;
    this.cells = patch.cells;
    this.stride = layout.count;
    const isMapped = positions || jacobians || hessians;
    const needsOnlyCorners = atCorner && !hessians && referenceCell(mesh.shape).simplex;
    this.simplices = isMapped && needsOnlyCorners ? mesh : undefined;
    this.geometry = isMapped && !needsOnlyCorners ? new CellGeometry(mesh, patch.facet, points, hessians) : undefined;
    this.sources = layout.functions.map(({ node }) => sourceOf(bindings, node));
    this.uniform = layout.uniform.map((node) => uniformSource(node, patch, bindings));
  }

  write(first: number, end: number, numbers: Float64Array, at: number): void {
    const { layout, uniform, sources, cells, stride } = this;
    for (let slot = 0; slot < uniform.length; slot++) {
      const source = uniform[slot];
      for (let c = first, to = at + slot; c < end; c++, to += stride)
        numbers[to] = typeof source === 'number' ? source : source(cells[c]);
    }
    if (this.geometry) this.writeGeometry(this.geometry, first, end, numbers, at);
    if (this.simplices) this.writeSimplices(this.simplices, first, end, numbers, at);
    for (let k = 0; k < sources.length; k++)
      this.writeNodalValues(sources[k], first, end, numbers, at + layout.functions[k].start);
  }

  private writeGeometry(geometry: CellGeometry, first: number, end: number, numbers: Float64Array, at: number): void {
    const { derivatives } = geometry;
    for (let c = first; c < end; c++, at += this.stride) {
      geometry.moveTo(this.cells[c]);
      for (let order = 0; order < derivatives.length; order++) {
        const { start, length } = this.layout.geometry[order];
        const values = derivatives[order];
        for (let k = 0; k < length; k++) numbers[at + start + k] = values[k];
      }
    }
  }

  /** The first corner, and as the Jacobian the edges that leave it. */
  private writeSimplices(mesh: Mesh, first: number, end: number, numbers: Float64Array, at: number): void {
    const { cells: corners, vertices, dimension } = mesh;
    const { cells, stride } = this;
    const [position, jacobian] = this.layout.geometry;
    for (let c = first; c < end; c++, at += stride) {
      const base = cells[c] * (dimension + 1);
      for (let i = 0, to = at + jacobian.start; i < dimension; i++) {
        const origin = vertices[corners[base] * dimension + i];
        if (position.length > 0) numbers[at + position.start + i] = origin;
        for (let a = 1; a <= dimension; a++) numbers[to++] = vertices[corners[base + a] * dimension + i] - origin;
      }
    }
  }

  private writeNodalValues(
    source: FunctionSource,
    first: number,
    end: number,
    numbers: Float64Array,
    at: number,
  ): void {
    const { values, dofs, stride, offset, hanging } = source;
    const { size } = source.element;
    for (let c = first; c < end; c++, at += this.stride) {
      const cell = this.cells[c];
      for (let i = 0, base = cell * stride + offset; i < size; i++) numbers[at + i] = values[dofs[base + i]];
      if (hanging?.codes[cell]) hanging.nodes.expand(hanging.codes[cell], numbers, at);
    }
  }
}
