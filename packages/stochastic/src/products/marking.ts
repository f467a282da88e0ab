import { combination, dot } from '@x/fem/internal';
import type { Estimates } from './estimates.js';
import { forBoth } from './two-level.js';

export type Marks = { readonly vertices: ReadonlySet<number> } | { readonly indices: ReadonlySet<number> };

/** The places at which some row has one of the fewest entries that hold this share of all (Dörfler). */
function largest(rows: readonly Float64Array[], share: number): Set<number> {
  const all = new Float64Array(rows.length * rows[0].length);
  rows.forEach((row, j) => all.set(row, j * row.length));
  all.sort();
  let missing = share * all.reduce((sum, entry) => sum + entry, 0);
  let first = all.length - 1;
  while (first > 0 && (missing -= all[first]) > 0) first--;
  return new Set([...rows[0].keys()].filter((place) => rows.some((row) => row[place] >= all[first])));
}

/** Algorithm 3 of Bespalov et al., and for a nonlinear goal Algorithm 6. */
export function mark({ atVertices, atIndices }: Estimates, isGoalLinear: boolean, share: number): Marks {
  const inSpace = forBoth((side) => atVertices[side].reduce((sum, row) => sum + Math.sqrt(dot(row, row)), 0));
  const inParameters = forBoth((side) => atIndices[side].reduce((sum, indicator) => sum + indicator, 0));
  const isSpatial = Math.hypot(inSpace.primal, inSpace.dual) >= Math.hypot(inParameters.primal, inParameters.dual);
  const { primal, dual } = isSpatial ? atVertices : forBoth((side) => [Float64Array.from(atIndices[side])]);
  const rival = isGoalLinear ? dual : dual.map((row, j) => combination([row, primal[j]], [1, 1]));
  const [first, second] = [largest(primal, share), largest(rival, share)];
  const fewer = first.size <= second.size ? first : second;
  return isSpatial ? { vertices: fewer } : { indices: fewer };
}
