import type { Guides } from '@x/mesh';
import { allTerms, type Problem } from '../problem/problem.js';
import { pointsOf } from '../problem/terms.js';
import { roughPlaces, type Box } from './zero-sets.js';

/**
 * What a mesh within `box` should follow: the planes, or in 2D the lines and circles, on which data jump or have a kink
 * or a named boundary part ends, and the points of point values, point loads and poles. The rest is left to adaptivity.
 */
export function meshGuides(problem: Problem, box: Box): Guides {
  const terms = allTerms(problem);
  const roots = [...terms.map((term) => term.integrand), ...problem.boundaries.values()];
  const { planes, spheres, poles } = roughPlaces(roots, box);
  const points = [...pointsOf(terms), ...poles];
  if (problem.dimension !== 2) return { points, planes };
  return {
    points,
    lines: planes.map(([a, b, c]) => [a, b, c]),
    circles: spheres.map(({ center: [x, y], radius }) => ({ center: [x, y], radius })),
  };
}
