import type { Mesh } from '@x/mesh';
import type { VertexSizes } from '../cell-sizes.js';
import { total } from '../vectors.js';

/** The arguments of `refine`. */
export interface Marks {
  readonly bisections: Uint8Array;
  readonly grading: Uint8Array;
}

export interface MarkingRule {
  /** The marked cells hold at least this share of the indicators (Dörfler)… */
  readonly bulk: number;
  /** …and are at least this share of all cells, so that one dominant corner does not cost a cycle of its own. */
  readonly leastShare: number;
  /** To make up that number, no cell is taken whose indicator is below this share of the mean. */
  readonly negligible: number;
  readonly degree: number;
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

/** Adds one goal's wishes to the marks: each cell is refined about as far as brings it down to the threshold. */
export function addMarks(
  marks: Marks,
  mesh: Mesh,
  sizes: VertexSizes,
  indicators: Float64Array,
  gradingRates: Float64Array,
  rule: MarkingRule,
): void {
  const { dimension } = mesh;
  const perCell = refinable(mesh, sizes, indicators);
  const floor = Math.min(dorflerThreshold(perCell, rule.bulk, 0), (rule.negligible * total(perCell)) / mesh.cellCount);
  const threshold = Math.max(dorflerThreshold(perCell, rule.bulk, rule.leastShare), floor);
  const gainPerBisection = (2 * rule.degree) / dimension + 1;
  perCell.forEach((indicator, cell) => {
    if (indicator < threshold) return;
    const wanted = 1 + Math.floor(Math.log2(indicator / threshold) / gainPerBisection);
    marks.bisections[cell] = Math.max(marks.bisections[cell], Math.min(wanted, MOST_HALVINGS * dimension));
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
