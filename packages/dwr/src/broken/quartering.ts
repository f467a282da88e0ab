import type { Origin } from '@x/fem/internal';
import { referenceCell, refine, type Mesh } from '@x/mesh';
import { quarterTriangles } from '@x/mesh/internal';
import type { Method } from '../method.js';
import type { HpMesh } from './level.js';

/** A mesh with its degrees, and how it came from the last. */
export interface Step extends HpMesh {
  readonly origin: Origin;
}

export interface Plan {
  readonly method: Method;
  /** Below 1, a smaller step is wanted. */
  readonly effort: number;
  /** Whether every cell is to be refined, since the mesh may be right by chance. */
  readonly isDoubted: boolean;
}

type Descent = NonNullable<Origin>;

const halve = (mesh: Mesh, marks: Uint8Array, bisections = mesh.dimension): Descent & { readonly mesh: Mesh } =>
  mesh.shape === 'triangle'
    ? quarterTriangles(mesh, marks)
    : refine(
        mesh,
        marks.map((mark) => mark * bisections),
      );

/** Two refinements as one. A child's corners are an affine image of its parent's. */
function chained({ shape }: Mesh, first: Descent, second: Descent): Descent {
  const { dimension, vertexCount, simplex } = referenceCell(shape);
  const length = dimension * vertexCount;
  const corners = second.corners.map((_, k) => {
    const [from, axis] = [second.parents[Math.floor(k / length)] * length, k % dimension];
    let x = first.corners[from + axis];
    for (let a = 0; a < dimension; a++)
      x +=
        second.corners[k - axis + a] *
        (first.corners[from + (simplex ? a + 1 : 1 << a) * dimension + axis] - first.corners[from + axis]);
    return x;
  });
  return { parents: second.parents.map((parent) => first.parents[parent]), corners };
}

/** Halves the size of the marked cells, and then that of the cells at each vertex `grading` more times. Children inherit the degrees. With less `effort`, a tetrahedron is bisected less often. */
export function halved(
  { mesh: start, degrees }: HpMesh,
  marks: Uint8Array,
  grading: ReadonlyMap<number, number>,
  effort: number,
): Step {
  let { mesh, ...origin } = halve(start, marks, Math.ceil(effort * start.dimension));
  const { vertexCount } = referenceCell(mesh.shape);
  for (let round = 1; [...grading.values()].some((rounds) => rounds >= round); round++) {
    const touching = new Uint8Array(mesh.cellCount);
    mesh.cells.forEach(
      (vertex, k) => (touching[Math.floor(k / vertexCount)] ||= Number((grading.get(vertex) ?? 0) >= round)),
    );
    const next = halve(mesh, touching);
    [mesh, origin] = [next.mesh, chained(mesh, origin, next)];
  }
  return { mesh, degrees: Uint8Array.from(origin.parents, (parent) => degrees[parent]), origin };
}
