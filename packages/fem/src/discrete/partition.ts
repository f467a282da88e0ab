import { referenceCell } from '@x/mesh';
import { lagrange } from '../elements/lagrange.js';
import type { Discretisation } from './discretisation.js';

/**
 * Shares a number per unknown among the vertices, by the values of the hat functions at its node; the sum is kept.
 * A prescribed unknown shares equally among its facet's vertices, which keeps the cancellation along that facet.
 */
export function shareAmongVertices(
  { space, mesh, constrained }: Discretisation,
  perUnknown: Float64Array,
): Float64Array {
  const { vertexCount } = referenceCell(mesh.shape);
  const { cellDofs, dofsPerCell } = space;
  const perVertex = new Float64Array(mesh.vertexCount);
  const done = new Uint8Array(space.size);
  for (const { element, offset } of space.components) {
    const hats = lagrange(mesh.shape, 1).tabulate(element.points);
    const equal = Float64Array.from(
      element.nodes.flatMap(({ affinity }) => affinity.map((a) => Math.sign(a) / affinity.filter(Boolean).length)),
    );
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      for (let node = 0; node < element.size; node++) {
        const dof = cellDofs[cell * dofsPerCell + offset + node];
        if (done[dof]) continue;
        done[dof] = 1;
        const shares = constrained[dof] ? equal : hats;
        for (let v = 0; v < vertexCount; v++) {
          perVertex[mesh.cells[cell * vertexCount + v]] += shares[node * vertexCount + v] * perUnknown[dof];
        }
      }
    }
  }
  return perVertex;
}
