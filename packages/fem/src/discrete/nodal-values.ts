import type { Scope } from '@x/expr';
import { Evaluator } from '../assembly/evaluator.js';
import type { Context } from '../assembly/integrate.js';
import { allCellPatches, sidePatches, type Patch } from '../assembly/patches.js';
import { vertexPosition } from '../assembly/places.js';
import { pointPatch } from '../assembly/point-patches.js';
import { samplingProgram } from '../assembly/programs.js';
import type { LagrangeElement } from '../elements/lagrange.js';
import type { DirichletCondition } from '../problem/dirichlet.js';
import { unknownAt } from '../space/cell-values.js';
import { componentOf } from '../space/space.js';
import { range } from '../vectors.js';
import { explainOnPatch } from './not-finite.js';
import { evaluateFunctionals } from './quantities.js';

/** How far, in reference coordinates, a node moves into its cell to get off a removable singularity such as r log r. */
const NUDGE = 1e-9;

function nodesOn(element: LagrangeElement, patch: Patch): number[] {
  if (patch.support === 'cell') return range(element.size);
  if (patch.support === 'facet') return element.nodesOnFacet(patch.facet);
  const table = element.tabulate(patch.rule?.points ?? element.points);
  return range(element.size).filter((node) => table[node] > 0.5);
}

function patchesOfPlace({ mesh }: Context, place: string | undefined): Patch[] {
  if (place === undefined) return allCellPatches(mesh);
  const sides = mesh.sides.get(place);
  if (sides) return sidePatches(mesh, Array.from(sides));
  return Array.from(mesh.points.get(place) ?? [], (vertex) => pointPatch(mesh, vertexPosition(mesh, vertex)));
}

/** Interpolates data at the nodes of a place, or of the whole mesh, and hands each unknown's value to `store`. */
export function interpolateData(
  { place, field, component, value }: Omit<DirichletCondition, 'place'> & { readonly place?: string },
  context: Context,
  scope: Scope,
  store: (dof: number, value: number) => void,
): void {
  const target = componentOf(context.space, field, component);
  const { element } = target;
  const bindings = evaluateFunctionals(value.functionals, context);
  for (const patch of patchesOfPlace(context, place)) {
    const nodes = nodesOn(element, patch);
    const points = element.pointsOf(nodes);
    const nudged = points.map((coordinate) => coordinate + NUDGE * (1 / element.cell.vertexCount - coordinate));
    const [at, beside] = [points, nudged].map(
      (list) => new Evaluator(samplingProgram([value.expression], patch), patch, list, bindings),
    );
    for (let c = 0; c < patch.cells.length; c++) {
      const cell = patch.cells[c];
      const values = at.run(cell);
      for (let k = 0; k < nodes.length; k++) {
        const unknown = unknownAt(context.space, target, cell, nodes[k]);
        if (unknown < 0) continue;
        const sample = Number.isNaN(values[k]) ? beside.run(cell)[k] : values[k];
        if (!Number.isFinite(sample)) {
          const point = points.slice(k * patch.dimension, (k + 1) * patch.dimension);
          throw explainOnPatch(value.label, value.expression, { ...patch, cells: [cell] }, point, bindings, scope);
        }
        store(unknown, sample);
      }
    }
  }
}
