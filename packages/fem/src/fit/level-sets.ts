import type { Scalar } from '@x/expr';
import { apply, differentiateInSpace, divide, multiply, ONE, subtract, sum, variable } from '@x/expr/internal';
import { referenceCell, type Mesh } from '@x/mesh';
import { Evaluator } from '../assembly/evaluator.js';
import { sidePatches } from '../assembly/patches.js';
import { boundsOf, facetsPerCell, sideDiameter } from '../assembly/places.js';
import { samplingProgram } from '../assembly/programs.js';
import { fromUnitCube } from '../elements/quadrature.js';
import { steepness } from '../problem/comparisons.js';
import { combinations, range } from '../vectors.js';

/** A facet lies on a level set if its vertices are this close to it, relative to the mesh's extent… */
const NEARNESS = 1e-6;
/** …and its middle is no farther off than a hexagon's side is from the circle, relative to its length… */
const SAG = 0.15;
/** …and the cosine between their normals is not below this, as it is on a cylinder's lid with all corners on the rim. */
const ALIGNMENT = 0.5;
const ROUNDING = 4e-16;

/** How far from a level set a point may be and still lie on it. The 1% keeps `x < 1e-6` off the brink. */
export function nearnessOf(mesh: Mesh): number {
  const { extent, scale, low, high } = boundsOf(mesh);
  const thinnest = Math.min(...high.map((end, axis) => end - low[axis]));
  return 1.01 * Math.min(NEARNESS * extent, 1e-3 * thinnest) + 1e-14 * scale;
}

/** Whether a small difference is a round number, as the margin in `x < 1e-8` is and a rounding error is not. */
function isMargin(difference: number, rounding: number): boolean {
  return difference > 10 * rounding && Math.abs(difference - Number(difference.toPrecision(2))) <= rounding;
}

/**
 * The sides of the boundary along which the two operands of a comparison are equal, and those of them on which the
 * first is less by a deliberate margin.
 */
export function sidesOnLevel(mesh: Mesh, { operands: [a, b] }: Scalar): { on: Int32Array; below: Int32Array } {
  const { dimension } = mesh;
  const { extent, scale } = boundsOf(mesh);
  const nearness = nearnessOf(mesh);
  const level = subtract(a, b);
  const slope = steepness(level, dimension);
  const distance = apply('guardedProduct', level, divide(ONE, slope));
  const outward = sum(
    range(dimension).map((axis) => multiply(variable({ kind: 'normal', axis }), differentiateInSpace(level, axis))),
  );
  const [on, below]: number[][] = [[], []];
  for (const patch of sidePatches(mesh, Array.from(mesh.sides.get('boundary') ?? []))) {
    const sample = (roots: Scalar[], parameters: number[]): Evaluator => {
      const cube = combinations(range(dimension - 1).map(() => parameters));
      const points = cube.flatMap((point) => fromUnitCube(referenceCell(mesh.shape), patch.facet, point));
      return new Evaluator(samplingProgram(roots, patch), patch, Float64Array.from(points), { mesh });
    };
    const atCorners = sample([distance, level, slope], [0, 1]);
    const atMiddle = sample(dimension === 3 ? [distance, divide(outward, slope)] : [distance], [0.5]);
    const { count, out } = atCorners;
    const [distances, levels, slopes] = range(3).map((k) => out.subarray(k * count, (k + 1) * count));
    for (const cell of Array.from(patch.cells)) {
      const side = cell * facetsPerCell(mesh) + patch.facet;
      const length = sideDiameter(mesh, side) || extent;
      atCorners.run(cell);
      if (!distances.every((d) => Math.abs(d) <= nearness && Math.abs(d - distances[0]) <= 0.01 * length)) continue;
      const [middle, cosine] = atMiddle.run(cell);
      if (!(Math.abs(middle - distances[0]) <= SAG * length) || Math.abs(cosine) < ALIGNMENT) continue;
      on.push(side);
      if (levels.every((value, k) => isMargin(-value, ROUNDING * scale * slopes[k]))) below.push(side);
    }
  }
  return { on: Int32Array.from(on).sort(), below: Int32Array.from(below).sort() };
}
