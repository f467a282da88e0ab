import type { Scalar } from '@x/expr';
import type { Jet, VariableNode } from '@x/expr/internal';
import { cellDiameter } from '@x/mesh';
import { boundsOf, cellCentre, facetsPerCell } from '../assembly/places.js';
import { ownCells } from '../assembly/precedence.js';
import { cellCentreSymbol, COORDINATE_SCALE, fieldBehind } from '../problem/symbols.js';
import type { CellView } from './cell-view.js';
import { boundSymbol, centreAcrossSymbol, heldSymbol, PENALTIES, placeOfSymbol } from './leaves.js';
import type { Site, Sites } from './sites.js';
import type { BrokenSpace } from './space.js';

/** All that is needed to integrate a term. */
export interface BrokenContext {
  readonly space: BrokenSpace;
  readonly sites: Sites;
  /** Per cell, the degree that the penalty and the quadrature serve. */
  readonly penaltyDegrees: Uint8Array;
  readonly ruleDegrees: Uint8Array;
  /** Per component and cell, the values of `boundSymbol`. The systems of one mesh share them. */
  readonly bounds: readonly Float64Array[];
  readonly solution?: Float64Array;
  readonly test?: Float64Array;
  readonly cellSizeFactor?: number;
  readonly numbers?: ReadonlyMap<Scalar, number>;
}

/** Writes a variable's value at each point of a site. */
export type Input = (site: Site, out: Float64Array, start: number) => void;

function jetInput(
  { kind, field, component, axes }: Jet,
  view: CellView,
  { space, solution, test }: BrokenContext,
): Input {
  const values = kind === 'test' ? test : solution;
  if (!values) throw new Error(`No values are bound to the ${kind} "${field}"`);
  const c = space.numberOf(fieldBehind(field), component);
  return (_, out, start) => {
    const { cell, count, stride } = view;
    const table = view.table(axes[0]);
    const first = space.start(cell, c);
    const size = space.count(cell, c);
    for (let q = 0; q < count; q++) {
      let sum = 0;
      for (let i = 0, t = q * stride; i < size; i++) sum += table[t + i] * values[first + i];
      out[start + q] = sum;
    }
  };
}

/** Twice what the trace inequality of Warburton and Hesthaven asks of one of two cells. */
function penaltyInput(view: CellView, { space, penaltyDegrees }: BrokenContext): Input {
  const { simplex, dimension } = space.cell;
  return (_, out, start) => {
    const degree = penaltyDegrees[view.cell];
    const factor = simplex ? ((dimension + 1) / 2) * degree * (degree + dimension - 1) : (degree + 1) ** 2;
    for (let q = 0; q < view.count; q++) out[start + q] = factor * view.steepness[q];
  };
}

/** For what is the same all over a site. */
function constantOf(
  node: VariableNode,
  views: readonly CellView[],
  { space, sites, bounds, numbers, cellSizeFactor = 1 }: BrokenContext,
): (site: Site) => number {
  const { variable: meaning } = node;
  const { mesh } = space;
  if (meaning.kind === 'region') {
    const [mask, view] = [ownCells(mesh, meaning), views[meaning.across ? 1 : 0]];
    return () => mask[view.cell];
  }
  if (meaning.kind === 'cellSize')
    return ({ cell, face }) =>
      cellSizeFactor *
      Math.min(cellDiameter(mesh, cell), face === undefined ? Infinity : cellDiameter(mesh, views[1].cell));
  for (let axis = 0; axis < mesh.dimension; axis++) {
    const view = views[[cellCentreSymbol(axis), centreAcrossSymbol(axis)].indexOf(node)];
    if (view) return () => cellCentre(mesh, view.cell)[axis];
  }
  for (const [c, own] of bounds.entries()) {
    const view = views.find((_, side) => boundSymbol(c, side) === node);
    if (view) return () => own[view.cell];
  }
  const place = meaning.kind === 'parameter' ? placeOfSymbol(meaning.name) : undefined;
  const mask = place === undefined ? sites.held.find((_, k) => heldSymbol(k) === node) : sites.on(place);
  const facets = facetsPerCell(mesh);
  if (mask) return ({ cell, facet }) => mask[cell * facets + facet];
  const value = node === COORDINATE_SCALE ? boundsOf(mesh).scale : (numbers?.get(node) ?? NaN);
  return () => value;
}

/** `views` are those of a site's cell and of the one across. */
export function inputOf(node: VariableNode, views: readonly CellView[], context: BrokenContext): Input {
  const { variable: meaning } = node;
  const [own] = views;
  const { dimension } = context.space.cell;
  if ('axes' in meaning) return jetInput(meaning, views[meaning.across ? 1 : 0], context);
  if (meaning.kind === 'coordinate')
    return (_, out, start) => {
      for (let q = 0; q < own.count; q++) out[start + q] = own.positions[q * dimension + meaning.axis];
    };
  if (meaning.kind === 'normal')
    return ({ orientation = 1 }, out, start) => {
      for (let q = 0; q < own.count; q++) out[start + q] = orientation * own.normals[q * dimension + meaning.axis];
    };
  const side = PENALTIES.findIndex((penalty) => penalty === node);
  if (side >= 0) return penaltyInput(views[side], context);
  const read = constantOf(node, views, context);
  return (site, out, start) => out.fill(read(site), start, start + own.count);
}
