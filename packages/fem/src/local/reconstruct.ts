import { ONE } from '@x/expr/internal';
import { mapPoints } from '@x/mesh';
import { addCellIntegrals } from '../assembly/integrate.js';
import type { Discretisation } from '../discrete/discretisation.js';
import type { LagrangeElement } from '../elements/lagrange.js';
import { memo } from '../memo.js';
import { gather, unknownAt } from '../space/cell-values.js';
import type { Component, Space } from '../space/space.js';
import { range } from '../vectors.js';
import { NeighbourhoodFit } from './neighbourhood-fit.js';

/** Writes the improved values of a component at the nodes that `target` has in a cell. */
type Improver = (
  values: Float64Array,
  component: Component,
  target: LagrangeElement,
  cell: number,
  out: Float64Array,
) => void;

/** Per child of a patch, the matrix from the nodal values of all four children to those of the child in `target`. */
function patchMatrices(source: LagrangeElement, target: LagrangeElement): Float64Array[] {
  const inPatch = ({ points }: LagrangeElement, child: number, node: number, axis: number): number =>
    points[2 * node + axis] + ((child >> axis) & 1);
  const along = [...new Set(source.points)];
  const lines = [...new Set([...along, ...along.map((x) => x + 1)])];
  // A node on the middle line belongs to two children, and counts half in each.
  const basis = (line: number, x: number): number =>
    lines.reduce(
      (value, other) => (other === line ? value : (value * (x - other)) / (line - other)),
      line === 1 ? 0.5 : 1,
    );
  return range(4).map((child) =>
    Float64Array.from({ length: target.size * 4 * source.size }, (_, k) => {
      const [row, from, node] = [Math.floor(k / (4 * source.size)), Math.floor(k / source.size) % 4, k % source.size];
      return [0, 1].reduce(
        (value, axis) => value * basis(inPatch(source, from, node, axis), inPatch(target, child, row, axis)),
        1,
      );
    }),
  );
}

/** The polynomial of twice the degree through all nodes of the cell's patch. */
function byPatches(space: Space): Improver {
  const matrices = new Map<LagrangeElement, Float64Array[]>();
  const nodal = new Float64Array(space.dofsPerCell);
  return (values, component, target, cell, out) => {
    const { element } = component;
    const matrix = memo(matrices, element, () => patchMatrices(element, target))[cell % 4];
    out.fill(0);
    for (let child = 0; child < 4; child++) {
      gather(space, values, component, cell - (cell % 4) + child, nodal);
      for (let i = 0; i < target.size; i++) {
        for (let j = 0; j < element.size; j++) out[i] += matrix[(4 * i + child) * element.size + j] * nodal[j];
      }
    }
  };
}

function byFits(space: Space, mostNodes: number): Improver {
  const fit = new NeighbourhoodFit(space);
  const { mesh } = space;
  const [positions, jacobians] = [1, 2].map((order) => new Float64Array(mostNodes * mesh.dimension ** order));
  return (values, component, target, cell, out) => {
    fit.fit(values, component, cell);
    mapPoints(mesh, cell, target.points, positions, jacobians);
    for (let i = 0; i < target.size; i++) out[i] = fit.valueAt(positions, i);
  };
}

/**
 * A better function of one degree more, made from the values of `lower` alone: by interpolation on patches where the
 * mesh has them, and else by a fit to each cell's neighbourhood. Cells that share a node are averaged.
 */
export function reconstruct(lower: Discretisation, values: Float64Array, higher: Discretisation): Float64Array {
  const { space, mesh } = higher;
  const improve = mesh.quadtree?.patches ? byPatches(lower.space) : byFits(lower.space, space.dofsPerCell);
  const result = new Float64Array(higher.constrained.length);
  result.set(values.subarray(lower.dofs), higher.dofs);
  const counts = new Uint16Array(space.size);
  const nodal = new Float64Array(space.dofsPerCell);
  space.components.forEach((component, c) => {
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      improve(values, lower.space.components[c], component.element, cell, nodal);
      for (let node = 0; node < component.element.size; node++) {
        const unknown = unknownAt(space, component, cell, node);
        if (unknown >= 0) result[unknown] += (nodal[node] - result[unknown]) / ++counts[unknown];
      }
    }
  });
  return result;
}

/** The L2 norm of x (1 - x) on the unit interval. Each further degree gains about Chebyshev's factor of 4. */
const INTERPOLATION_CONSTANT = Math.sqrt(1 / 30);

/**
 * Per component and cell, the L2 norm of the interpolation error, as difference quotients of the next degree give it
 * (Becker and Rannacher, equation 33).
 */
export function differenceQuotients(discretisation: Discretisation, values: Float64Array): Float64Array[] {
  const { space, mesh, context } = discretisation;
  const fit = new NeighbourhoodFit(space);
  const measures = new Float64Array(mesh.cellCount);
  addCellIntegrals({ domain: { place: undefined }, integrand: ONE }, context, 1, measures);
  return space.components.map((component) => {
    const {
      degree,
      cell: { simplex, dimension },
    } = component.element;
    const cellsPerBox = simplex ? [1, 2, 6][dimension - 1] : 1;
    return measures.map((measure, cell) => {
      fit.fit(values, component, cell);
      const edge = (cellsPerBox * measure) ** (1 / dimension);
      return INTERPOLATION_CONSTANT * 4 ** (1 - degree) * fit.leadingSize(edge) * Math.sqrt(measure);
    });
  });
}
