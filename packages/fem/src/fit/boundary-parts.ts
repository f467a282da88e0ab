import { apply, constant, InputError, nodesOf, ONE, rewrite, subtract, ZERO, type Scalar } from '@x/expr';
import { referenceCell, refine, type Mesh } from '@x/mesh';
import { Evaluator } from '../assembly/evaluator.js';
import { sidePatches, type Patch } from '../assembly/patches.js';
import { boundsOf, facetsPerCell, sideVertices, vertexPosition } from '../assembly/places.js';
import { samplingProgram } from '../assembly/programs.js';
import { fromUnitCube } from '../elements/quadrature.js';
import { describePoint } from '../errors.js';
import { isComparisonOfPosition, steepness } from '../problem/comparisons.js';
import { combinations, range } from '../vectors.js';

/** A facet lies on a level set if its vertices are this close to it, relative to the mesh's extent… */
const NEARNESS = 1e-6;
/** …and its middle is no farther off than a hexagon's side is from the circle, relative to its length. */
const SAG = 0.15;
/** A part that ends inside a facet is followed down to facets this short, relative to the extent. */
const SHORTEST = 1e-10;
const SAMPLES = [1e-9, ...range(15).map((k) => (k + 1) / 16), 1 - 1e-9];

const distance = (a: readonly number[], b: readonly number[]): number =>
  Math.hypot(...a.map((value, i) => value - b[i]));

/** For each side of the patch, whether the condition holds on `all` of it, `none` or `some`. */
function classify(mesh: Mesh, patch: Patch, condition: Scalar): { side: number; holds: 'all' | 'none' | 'some' }[] {
  const cell = referenceCell(mesh.shape);
  const { extent, scale } = boundsOf(mesh);
  const evaluator = (roots: Scalar[], parameters: number[]): Evaluator => {
    const points = combinations(range(mesh.dimension - 1).map(() => parameters)).flatMap((p) =>
      fromUnitCube(cell, patch.facet, p),
    );
    return new Evaluator(samplingProgram(roots, patch), patch, Float64Array.from(points), { mesh });
  };
  const comparisons = nodesOf([condition]).filter(isComparisonOfPosition);
  const distances = comparisons.map(({ operands: [a, b] }) => {
    const level = subtract(a, b);
    return apply('guardedProduct', level, apply('divide', ONE, steepness(level, mesh.dimension)));
  });
  const [atCorners, atMiddle] = [[0, 1], [0.5]].map((parameters) => evaluator(distances, parameters));
  const byPattern = new Map<string, Evaluator>();

  return Array.from(patch.cells, (number) => {
    const side = number * facetsPerCell(mesh) + patch.facet;
    const corners = sideVertices(mesh, side).map((vertex) => vertexPosition(mesh, vertex));
    const length = distance(corners[0], corners[corners.length - 1]) || extent;
    const [ends, middle] = [atCorners.run(number), atMiddle.run(number)];
    const onLevel = comparisons.map((_, k) => {
      const own = ends.subarray(k * atCorners.count, (k + 1) * atCorners.count);
      const near = own.every(
        (d) => Math.abs(d) <= NEARNESS * extent + 1e-14 * scale && Math.abs(d - own[0]) <= 0.01 * length,
      );
      return near && Math.abs(middle[k] - own[0]) <= SAG * length;
    });
    let sampler = byPattern.get(onLevel.join());
    if (!sampler) {
      const [decided] = rewrite([condition], (node) => {
        if (!comparisons.includes(node)) return undefined;
        const lies = onLevel[comparisons.indexOf(node)];
        return node.operation === 'equal' ? constant(Number(lies)) : lies ? ZERO : undefined;
      });
      byPattern.set(onLevel.join(), (sampler = evaluator([decided], SAMPLES)));
    }
    // An end within rounding of a vertex is at that vertex.
    const values = sampler.run(number);
    const inner =
      length * SAMPLES[0] < 1e-13 * scale && values.length === SAMPLES.length ? values.subarray(1, -1) : values;
    const share = inner.filter((value) => value === 1).length / inner.length;
    if (share > 0 && share < 1 && length > SHORTEST * scale) return { side, holds: 'some' };
    return { side, holds: share > 0.5 ? 'all' : 'none' };
  });
}

function nameOnePart(start: Mesh, name: string, condition: Scalar): Mesh {
  for (let mesh = start; ;) {
    const patches = sidePatches(mesh, Array.from(mesh.sides.get('boundary') ?? []));
    const sides = patches.flatMap((patch) => classify(mesh, patch, condition));
    const cut = sides.filter(({ holds }) => holds === 'some');
    if (cut.length === 0) {
      const chosen = Int32Array.from(sides.filter(({ holds }) => holds === 'all').map(({ side }) => side)).sort();
      return { ...mesh, sides: new Map(mesh.sides).set(name, chosen) };
    }
    const bisections = new Uint8Array(mesh.cellCount);
    for (const { side } of cut) bisections[Math.floor(side / facetsPerCell(mesh))] = mesh.dimension;
    ({ mesh } = refine(mesh, bisections));
  }
}

/** Names the parts of the boundary on which conditions hold. Where a part ends inside a facet, the mesh is refined. */
export function nameBoundaryParts(start: Mesh, conditions: ReadonlyMap<string, Scalar>): Mesh {
  let mesh = start;
  for (const [name, condition] of conditions) {
    const path = ['boundaries', name];
    if (mesh.sides.has(name) || mesh.regions.has(name)) {
      throw new InputError(
        `The mesh already has a place named "${name}"`,
        { path, onKey: true },
        'Choose another name.',
      );
    }
    mesh = nameOnePart(mesh, name, condition);
    if (mesh.sides.get(name)?.length === 0) {
      const { low, high } = boundsOf(mesh);
      throw new InputError(
        `The condition for "${name}" matches nothing on the boundary`,
        { path },
        `The mesh spans ${describePoint(low)} to ${describePoint(high)}. The condition must hold along a piece of the boundary, not just at a point.`,
      );
    }
  }
  return mesh;
}
