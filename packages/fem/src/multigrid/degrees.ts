import type { Coarsening, Prolongation } from '@x/linalg';
import type { Field } from '../problem/fields.js';
import { ownersOf } from '../space/cell-values.js';
import { hangingNodes } from '../space/hanging.js';
import { componentOf, createSpace, type Space } from '../space/space.js';
import { rigidMotions } from './kinds.js';

/** A basis function that is smaller at a node vanishes there. */
const VANISHING = 1e-9;

/** A space, and which of its unknowns stand where in a level's vectors. */
interface Rung {
  readonly space: Space;
  /** Ascending, and -1 for an unknown that is left out. */
  readonly places: Int32Array;
  readonly size: number;
}

/** The values of the coarse basis at a node, by the unknowns of a cell. */
interface Stencil {
  readonly locals: number[];
  readonly weights: number[];
}

/** For each node of a fine cell with the given `hangingCodes`. */
function stencilsOf(fine: Space, coarse: Space, code: number): Stencil[] {
  return fine.components.flatMap(({ element: { points, size } }, number) => {
    const { element, offset } = coarse.components[number];
    const table = element.tabulate(points);
    return Array.from({ length: size }, (_, node): Stencil => {
      const row = table.slice(node * element.size, (node + 1) * element.size);
      if (code) hangingNodes(element).condense(code, row);
      const kept = Array.from(row.keys()).filter((i) => Math.abs(row[i]) > VANISHING);
      return { locals: kept.map((i) => offset + i), weights: kept.map((i) => row[i]) };
    });
  });
}

/** Embeds the coarse functions that vanish at all unknowns which the fine level leaves out. */
function embed(fine: Rung, space: Space): { coarse: Rung; prolongation: Prolongation } {
  const { hanging, dofsPerCell, size } = fine.space;
  const positions = ownersOf(fine.space);
  const stencils = [stencilsOf(fine.space, space, 0)];
  const stencilAt = (unknown: number, cell: number): Stencil => {
    const code = hanging ? hanging[cell] : 0;
    return (stencils[code] ??= stencilsOf(fine.space, space, code))[positions[unknown] - cell * dofsPerCell];
  };
  const places = new Int32Array(space.size);
  for (let unknown = 0; unknown < size; unknown++) {
    if (fine.places[unknown] >= 0) continue;
    const cell = (positions[unknown] / dofsPerCell) | 0;
    for (const local of stencilAt(unknown, cell).locals) places[space.cellDofs[cell * space.dofsPerCell + local]] = -1;
  }
  let coarseSize = 0;
  for (let unknown = 0; unknown < places.length; unknown++) if (places[unknown] === 0) places[unknown] = coarseSize++;

  // Room that stays untouched costs nothing.
  const room = size * Math.max(...space.components.map(({ element }) => element.size));
  const rowStart = new Int32Array(fine.size + 1);
  const columns = new Int32Array(room);
  const weights = new Float32Array(room);
  for (let unknown = 0, end = 0; unknown < size; unknown++) {
    if (fine.places[unknown] < 0) continue;
    const cell = (positions[unknown] / dofsPerCell) | 0;
    const stencil = stencilAt(unknown, cell);
    for (let k = 0; k < stencil.locals.length; k++) {
      const column = places[space.cellDofs[cell * space.dofsPerCell + stencil.locals[k]]];
      if (column < 0) continue;
      columns[end] = column;
      weights[end++] = stencil.weights[k];
    }
    rowStart[fine.places[unknown] + 1] = end;
  }
  for (let row = 0; row < fine.size; row++) rowStart[row + 1] = Math.max(rowStart[row], rowStart[row + 1]);
  return { coarse: { space, places, size: coarseSize }, prolongation: { coarseSize, rowStart, columns, weights } };
}

const lowerDegree = (degree: number): number => Math.ceil(degree / 2);

/** Halves the degrees down to 1. The finest level keeps the numbering of a state, and the others are compact. */
export function coarsenDegrees(space: Space, fields: readonly Field[], constrained: Uint8Array): Coarsening {
  const places = new Int32Array(space.size);
  for (let dof = 0; dof < places.length; dof++) places[dof] = constrained[dof] ? -1 : dof;
  let rung: Rung = { space, places, size: constrained.length };
  const prolongations: Prolongation[] = [];
  while (rung.space.components.some(({ element }) => element.degree > 1)) {
    const layouts = fields.map((field) => ({
      ...field,
      degree: lowerDegree(componentOf(rung.space, field.name, 0).element.degree),
    }));
    const { coarse, prolongation } = embed(rung, createSpace(space.mesh, layouts));
    prolongations.push(prolongation);
    rung = coarse;
  }
  return { prolongations, nearKernel: rigidMotions(rung.space, rung.places, rung.size) };
}
