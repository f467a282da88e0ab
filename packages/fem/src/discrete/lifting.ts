import { vertexIndicator } from '../assembly/places.js';
import { lagrange } from '../elements/lagrange.js';
import { unknownAt } from '../space/cell-values.js';
import { componentOf } from '../space/space.js';
import type { Discretisation, Goal } from './discretisation.js';
import { sensitivities } from './quantities.js';

/**
 * The test function with which a goal's reactions test the equation; zero if it has none. It has kinks along the first
 * layer of cells, and so has the adjoint. Only their difference is smooth.
 */
export function liftingOf(discretisation: Discretisation, goal: Goal, state: Float64Array): Float64Array {
  const { space, mesh } = discretisation;
  const quantity = discretisation.goalQuantity(goal);
  const lifting = new Float64Array(state.length);
  if (!quantity.functionals.some(({ node }) => node.variable?.kind === 'reaction')) return lifting;
  for (const [{ variable: reaction }, weight] of sensitivities(quantity, discretisation.evaluate(quantity, state))) {
    if (reaction?.kind !== 'reaction') continue;
    const indicator = vertexIndicator(mesh, reaction.place);
    const component = componentOf(space, reaction.field, reaction.component);
    const {
      size,
      points,
      cell: { vertexCount },
    } = component.element;
    const hats = lagrange(mesh.shape, 1).tabulate(points);
    const done = new Uint8Array(space.size);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      for (let node = 0; node < size; node++) {
        const unknown = unknownAt(space, component, cell, node);
        if (unknown < 0 || done[unknown]) continue;
        done[unknown] = 1;
        for (let v = 0; v < vertexCount; v++) {
          lifting[unknown] += weight * hats[node * vertexCount + v] * indicator[mesh.cells[cell * vertexCount + v]];
        }
      }
    }
  }
  return lifting;
}
