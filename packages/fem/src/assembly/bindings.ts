import type { Scalar } from '@x/expr';
import type { VariableNode } from '@x/expr/internal';
import { cellDiameter, referenceCell, type Mesh } from '@x/mesh';
import { lagrange, type LagrangeElement } from '../elements/lagrange.js';
import { INTERIOR, referenceNormal } from '../elements/quadrature.js';
import {
  cellCentreSymbol,
  COORDINATE_SCALE,
  fieldBehind,
  isRateName,
  LIFTING,
  ORIENTATION,
  referenceNormalSymbol,
} from '../problem/symbols.js';
import { hangingNodes, type HangingNodes } from '../space/hanging.js';
import { componentOf, type Space } from '../space/space.js';
import type { Patch } from './patches.js';
import { boundsOf, cellCentre, vertexIndicator } from './places.js';
import { ownCells } from './precedence.js';

/** What the variables of an expression stand for. */
export interface Bindings {
  readonly mesh: Mesh;
  readonly space?: Space;
  readonly solution?: Float64Array;
  /** Its derivative in time. */
  readonly rate?: Float64Array;
  /** The test functions, where they are given: an adjoint solution. */
  readonly test?: Float64Array;
  /** The function for which `directionJet`s stand. */
  readonly direction?: Float64Array;
  /** The place on which LIFTING is 1. */
  readonly lifted?: string;
  /** The values of functionals and parameters. */
  readonly numbers?: ReadonlyMap<Scalar, number>;
  readonly cellSizeFactor?: number;
}

/** Where the nodal values of one component of a function are found. */
export interface FunctionSource {
  readonly element: LagrangeElement;
  readonly values: Float64Array;
  readonly dofs: Int32Array;
  readonly stride: number;
  readonly offset: number;
  readonly hanging?: { readonly codes: Uint8Array; readonly nodes: HangingNodes };
}

export function functionSource(
  { mesh, space, solution, rate, test, direction, lifted = '' }: Bindings,
  kind: 'field' | 'test',
  field: string,
  component: number,
): FunctionSource {
  if (field === LIFTING) {
    const element = lagrange(mesh.shape, 1);
    return { element, values: vertexIndicator(mesh, lifted), dofs: mesh.cells, stride: element.size, offset: 0 };
  }
  const name = fieldBehind(field);
  const values = kind === 'test' ? test : name === field ? solution : isRateName(field) ? rate : direction;
  if (!space || !values) throw new Error(`No values are bound to the ${kind} "${field}"`);
  const { element, offset } = componentOf(space, name, component);
  const hanging = space.hanging && { codes: space.hanging, nodes: hangingNodes(element) };
  return { element, values, dofs: space.cellDofs, stride: space.dofsPerCell, offset, hanging };
}

/** The value of a variable that is the same all over a cell. */
export function uniformSource(
  node: VariableNode,
  patch: Patch,
  bindings: Bindings,
): number | ((cell: number) => number) {
  const { mesh, numbers, cellSizeFactor = 1 } = bindings;
  const { variable } = node;
  if (variable.kind === 'cellSize') return (cell) => cellSizeFactor * cellDiameter(mesh, cell);
  if (variable.kind === 'region') {
    const mask = ownCells(mesh, variable);
    return (cell) => mask[cell];
  }
  if (node === COORDINATE_SCALE) return boundsOf(mesh).scale;
  for (let axis = 0; axis < mesh.dimension; axis++) {
    if (node === cellCentreSymbol(axis)) return (cell) => cellCentre(mesh, cell)[axis];
  }
  if (node === ORIENTATION) return patch.orientation;
  const normal = patch.facet === INTERIOR ? [] : referenceNormal(referenceCell(mesh.shape), patch.facet);
  return normal.find((_, axis) => node === referenceNormalSymbol(axis)) ?? numbers?.get(node) ?? NaN;
}
