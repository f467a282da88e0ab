import { referenceCell, type Mesh } from '@x/mesh';
import type { BrokenEstimate } from './estimate.js';

/** A cell whose next degree keeps less than this share of its error is smooth. */
const SMOOTH = 0.25;
/** The cells at a singular vertex hold this many times the error of the next ring. */
const CONCENTRATION = 4;
const TIE = 1.5;

/** Whether a higher degree helps more than smaller cells. */
export const isSmooth = ({ kept, dataErrors, perCell }: BrokenEstimate, cell: number): boolean =>
  kept[cell] < SMOOTH && dataErrors[cell] < perCell[cell] / 2;

/** The vertices around which rough cells hold nearly all the error of the neighbourhood, with that error. */
export function singularVertices(
  { cells, shape, vertexCount: count }: Mesh,
  estimate: BrokenEstimate,
): Map<number, number> {
  const { vertexCount } = referenceCell(shape);
  const { perCell } = estimate;
  const around = Array.from({ length: count }, (): number[] => []);
  cells.forEach((vertex, k) => around[vertex].push(Math.floor(k / vertexCount)));
  const cornersOf = (cell: number): number[] =>
    Array.from(cells.subarray(cell * vertexCount, (cell + 1) * vertexCount));
  const rough = around.map((own) => own.reduce((sum, cell) => sum + (isSmooth(estimate, cell) ? 0 : perCell[cell]), 0));
  const found = new Map<number, number>();
  around.forEach((own, vertex) => {
    if (rough[vertex] === 0) return;
    const neighbours = new Set(own.flatMap(cornersOf));
    const ring = [...new Set([...neighbours].flatMap((other) => around[other]))].filter((cell) => !own.includes(cell));
    // Of two vertices with much the same cells, the older is the singular one.
    const isPeak = [...neighbours].every(
      (other) => other === vertex || rough[other] < (other > vertex ? TIE : 1 / TIE) * rough[vertex],
    );
    if (isPeak && rough[vertex] > CONCENTRATION * ring.reduce((sum, cell) => sum + perCell[cell], 0))
      found.set(vertex, rough[vertex]);
  });
  return found;
}
