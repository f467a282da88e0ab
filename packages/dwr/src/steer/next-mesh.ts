import type { Problem } from '@x/fem';
import { countDofs, mostCells } from '@x/fem/internal';
import { cellDiameter, refine, type Mesh, type Refinement } from '@x/mesh';
import { refineUniformly } from '@x/mesh/internal';
import { SMALL_MESH, type Setting } from '../goal-state.js';
import type { Method } from '../method.js';
import type { Driver } from './drivers.js';
import { addMarks, emptyMarks, refinable, THRESHOLDS, type Marks } from './marking.js';
import { strideFor, type Stride } from './stride.js';

/** Up to so many unknowns, halving every cell costs next to nothing. */
const FEW_DOFS = 1000;

export interface Plan {
  readonly problem: Problem;
  readonly method: Method;
  readonly mostDofs: number;
  readonly isFirstMesh: boolean;
  /** Per cell, the diameter of its ancestor in the first mesh, which holds features that no coarser one would show. Only joining needs it. */
  readonly firstDiameters?: Float64Array;
  /** Per driver, of the step that led to this mesh. */
  readonly strides?: Strides;
}

export type Strides = readonly (Stride | undefined)[];

export const cellsInMemory = (problem: Problem, { shape }: Mesh, { weights = 'enriched' }: Method): number =>
  mostCells(problem, shape, Number(weights === 'enriched'));

/** A coarse first mesh can be right by chance, so no part of it is taken on trust. */
function bisectionsEverywhere(problem: Problem, mesh: Mesh): number {
  return mesh.cellCount > SMALL_MESH ? 0 : countDofs(problem, mesh) > FEW_DOFS ? 1 : mesh.dimension;
}

function mark(
  marks: Marks,
  driver: Driver,
  setting: Setting,
  { marking = 'dorfler', refineShare }: Method,
  effort: number,
  last: Stride | undefined,
): Stride | undefined {
  const { mesh, sizes } = setting;
  const indicators = refinable(mesh, sizes, driver.perCell);
  if (marking === 'dorfler' && refineShare === undefined && driver.gradingRates) {
    const stride = strideFor(indicators, driver.shortfall, setting, effort, last);
    addMarks(marks, setting, indicators, driver.gradingRates, stride.threshold);
    return stride;
  }
  const threshold = THRESHOLDS[marking](indicators, refineShare);
  indicators.forEach((indicator, cell) => {
    if (indicator >= threshold) marks.bisections[cell] = mesh.dimension;
  });
  return undefined;
}

/** The cells that every driver, also one that is content, counts among those with the least error. */
function cellsToJoin(mesh: Mesh, drivers: readonly Driver[], share: number, firstDiameters: Float64Array): Uint8Array {
  const ceilings = drivers.map(({ perCell }) => perCell.toSorted()[Math.floor(share * mesh.cellCount)]);
  return Uint8Array.from(firstDiameters, (first, cell) =>
    Number(cellDiameter(mesh, cell) < first && drivers.every(({ perCell }, k) => perCell[cell] < ceilings[k])),
  );
}

/** Refines wherever an open driver needs it, more sparingly if that would pass the limit on the unknowns. */
export function nextMesh(
  plan: Plan,
  setting: Setting,
  drivers: readonly Driver[],
): { refinement: Refinement; strides?: Strides } | undefined {
  const { problem, method, mostDofs } = plan;
  const { mesh } = setting;
  const room = cellsInMemory(problem, mesh, method);
  const fits = ({ refinement }: { refinement: Refinement }): boolean =>
    refinement.mesh.cellCount <= room && countDofs(problem, refinement.mesh) <= mostDofs;
  if (method.refine === 'uniform') return [{ refinement: refineUniformly(mesh) }].find(fits);
  const coarsen =
    method.coarsenShare && plan.firstDiameters
      ? cellsToJoin(mesh, drivers, method.coarsenShare, plan.firstDiameters)
      : undefined;
  for (const effort of [1, 0.6, 0.3]) {
    const marks = emptyMarks(mesh);
    if (plan.isFirstMesh && effort === 1) marks.bisections.fill(bisectionsEverywhere(problem, mesh));
    const strides = drivers.map((driver, k) =>
      driver.open ? mark(marks, driver, setting, method, effort, plan.strides?.[k]) : undefined,
    );
    const refinement = refine(mesh, marks.bisections, { grading: marks.grading, coarsen });
    if (fits({ refinement })) return { refinement, strides };
  }
  return undefined;
}
