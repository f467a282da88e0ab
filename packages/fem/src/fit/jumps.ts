import { cutAlongPlane, type Mesh } from '@x/mesh';
import { allTerms, type Problem } from '../problem/problem.js';
import { nearnessOf } from './level-sets.js';
import { planesOf, type Plane } from './zero-sets.js';

/** The cuts may double the mesh, and add so many cells. */
const ALLOWANCE = 4000;

/**
 * Cuts tetrahedra along the planes on which data jump or have a kink. Bisection alone would need four times the cells
 * for each halving of that error.
 */
export function withFacesAtJumps(problem: Problem, start: Mesh): { mesh: Mesh; followed: Plane[] } {
  const planes = planesOf(
    allTerms(problem).map((term) => term.integrand),
    start,
  );
  const options = {
    tolerance: nearnessOf(start),
    keep: [...planes, ...planesOf([...problem.boundaries.values()], start)],
  };
  const mesh = planes.reduce((uncut, plane) => {
    const cut = cutAlongPlane(uncut, plane, options);
    return cut.cellCount <= 2 * start.cellCount + ALLOWANCE ? cut : uncut;
  }, start);
  return { mesh, followed: planes };
}
