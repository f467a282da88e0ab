import { total } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import type { VertexSizes } from '../cell-sizes.js';
import type { Setting } from '../goal-state.js';

/** The arguments of `refine`. */
export interface Marks {
  readonly bisections: Uint8Array;
  readonly grading: Uint8Array;
}

const MOST_HALVINGS = 2;
const MOST_GRADING = 12;

/** The smallest indicator of the smallest set of cells that satisfies the rule. */
export function dorflerThreshold(indicators: Float64Array, bulk: number, leastShare: number): number {
  const ascending = indicators.toSorted();
  let missing = bulk * total(ascending);
  let first = ascending.length;
  while (first > 0 && (missing > 0 || ascending.length - first < leastShare * ascending.length)) {
    if (ascending[first - 1] === 0) break;
    missing -= ascending[--first];
  }
  return ascending[first] ?? Infinity;
}

/** Cells that mirror each other must be treated alike, whatever rounding does to their indicators. */
const TIE = 1 - 1e-8;

/** The textbook rules. Each gives the indicator from which a cell is halved. */
export const THRESHOLDS = {
  dorfler: (indicators: Float64Array, share = 0.5): number => TIE * dorflerThreshold(indicators, share, 0),
  'fixed-rate': (indicators: Float64Array, share = 0.3): number => TIE * dorflerThreshold(indicators, 0, share),
  // Above the mean; in the limit all cells hold the same share of the error.
  equilibration: (indicators: Float64Array): number => (TIE * total(indicators)) / indicators.length || Infinity,
};

export function emptyMarks(mesh: Mesh): Marks {
  return { bisections: new Uint8Array(mesh.cellCount), grading: new Uint8Array(mesh.vertexCount) };
}

/** Per cell, the indicator if the cell can still be refined, else 0. */
export function refinable(mesh: Mesh, { room }: VertexSizes, indicators: Float64Array): Float64Array {
  const corners = mesh.cells.length / mesh.cellCount;
  return indicators.map((indicator, cell) => {
    for (let k = cell * corners; k < (cell + 1) * corners; k++) if (room[mesh.cells[k]] === 0) return 0;
    return indicator;
  });
}

/** The log2 of the factor by which a child's indicator is smaller than its parent's, where all is smooth. */
export const gainPerBisection = (degree: number, dimension: number): number => (2 * degree) / dimension + 1;

/** For a cell whose indicator is `excess` times the threshold. */
export function bisectionsFor(excess: number, degree: number, dimension: number): number {
  return Math.min(1 + Math.floor(Math.log2(excess) / gainPerBisection(degree, dimension)), MOST_HALVINGS * dimension);
}

/** Adds one goal's wishes to the marks: each cell is refined about as far as brings it down to the threshold. */
export function addMarks(
  marks: Marks,
  { mesh, sizes, degree }: Setting,
  perCell: Float64Array,
  gradingRates: Float64Array,
  threshold: number,
): void {
  const { dimension } = mesh;
  perCell.forEach((indicator, cell) => {
    if (indicator < threshold) return;
    marks.bisections[cell] = Math.max(marks.bisections[cell], bisectionsFor(indicator / threshold, degree, dimension));
  });
  const corners = mesh.cells.length / mesh.cellCount;
  const around = new Float64Array(mesh.vertexCount);
  mesh.cells.forEach((vertex, k) => (around[vertex] += perCell[Math.floor(k / corners)]));
  gradingRates.forEach((rate, vertex) => {
    const excess = Math.log2(around[vertex] / (sizes.valence[vertex] * threshold));
    // Between two needlessly short intervals the matrix is all but singular.
    if (!(excess > 0) || (dimension === 1 && sizes.valence[vertex] > 1)) return;
    const wanted = Math.min(Math.floor(excess / rate), MOST_GRADING, sizes.room[vertex] - 1);
    marks.grading[vertex] = Math.max(marks.grading[vertex], wanted);
  });
}
