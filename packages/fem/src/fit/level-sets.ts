import { apply, ONE, subtract, type Scalar } from '@x/expr';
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
/** …and its middle is no farther off than a hexagon's side is from the circle, relative to its length. */
const SAG = 0.15;

/** The sides of the boundary along which the two operands of a comparison are equal. */
export function sidesOnLevel(mesh: Mesh, { operands: [a, b] }: Scalar): Int32Array {
  const { extent, scale } = boundsOf(mesh);
  const level = subtract(a, b);
  const distance = apply('guardedProduct', level, apply('divide', ONE, steepness(level, mesh.dimension)));
  const sides = sidePatches(mesh, Array.from(mesh.sides.get('boundary') ?? [])).flatMap((patch) => {
    const program = samplingProgram([distance], patch);
    const [atCorners, atMiddle] = [[0, 1], [0.5]].map((parameters) => {
      const cube = combinations(range(mesh.dimension - 1).map(() => parameters));
      const points = cube.flatMap((point) => fromUnitCube(referenceCell(mesh.shape), patch.facet, point));
      return new Evaluator(program, patch, Float64Array.from(points), { mesh });
    });
    return Array.from(patch.cells).flatMap((cell) => {
      const side = cell * facetsPerCell(mesh) + patch.facet;
      const length = sideDiameter(mesh, side) || extent;
      const ends = atCorners.run(cell);
      const near = ends.every(
        (d) => Math.abs(d) <= NEARNESS * extent + 1e-14 * scale && Math.abs(d - ends[0]) <= 0.01 * length,
      );
      return near && Math.abs(atMiddle.run(cell)[0] - ends[0]) <= SAG * length ? [side] : [];
    });
  });
  return Int32Array.from(sides).sort();
}
