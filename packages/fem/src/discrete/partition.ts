import { lagrange, type LagrangeElement } from '../elements/lagrange.js';
import { memo } from '../memo.js';
import { unknownAt } from '../space/cell-values.js';
import { forEachHangingVertex } from '../space/hanging.js';
import { componentNumbers, type Component } from '../space/space.js';
import { total } from '../vectors.js';
import type { Discretisation } from './discretisation.js';
import type { Jacobian } from './jacobian.js';

const LEAST_STIR = 1e-3;

const equalShares = new WeakMap<LagrangeElement, Float64Array>();

/** Per node and vertex of the cell: 1 over the number of vertices of the node's entity, if it is one of them. */
function equalSharesOf(element: LagrangeElement): Float64Array {
  return memo(equalShares, element, () =>
    Float64Array.from(
      element.nodes.flatMap(({ affinity }) => affinity.map((a) => Math.sign(a) / affinity.filter(Boolean).length)),
    ),
  );
}

function share(
  { space, mesh, constrained }: Discretisation,
  components: readonly Component[],
  perUnknown: Float64Array,
): Float64Array {
  const perVertex = new Float64Array(mesh.vertexCount);
  const done = new Uint8Array(space.size);
  for (const component of components) {
    const { element } = component;
    const {
      size,
      cell: { vertexCount },
    } = element;
    const hats = lagrange(mesh.shape, 1).tabulate(element.points);
    const equal = equalSharesOf(element);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      for (let node = 0; node < size; node++) {
        const dof = unknownAt(space, component, cell, node);
        if (dof < 0 || done[dof]) continue;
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

/**
 * Shares a number per unknown among the vertices, by the values of the hat functions at its node; the sum is kept.
 * A prescribed unknown shares equally among its facet's vertices, which keeps the cancellation along that facet.
 */
export function shareAmongVertices(discretisation: Discretisation, perUnknown: Float64Array): Float64Array {
  const perVertex = share(discretisation, discretisation.space.components, perUnknown);
  // A hanging vertex has no hat function of its own (Endtmayer, Langer and Wick, figure 1).
  forEachHangingVertex(discretisation.mesh, (vertex, a, b) => {
    perVertex[a] += perVertex[vertex] / 2;
    perVertex[b] += perVertex[vertex] / 2;
    perVertex[vertex] = 0;
  });
  return perVertex;
}

/** Per field and vertex, the Euclidean norm of a vector's free entries around that vertex. */
export function normsAtVertices(discretisation: Discretisation, vector: Float64Array): Float64Array[] {
  const { problem, space, constrained } = discretisation;
  const squares = new Float64Array(space.size);
  for (let dof = 0; dof < space.size; dof++) if (!constrained[dof]) squares[dof] = vector[dof] * vector[dof];
  return problem.fields.map(({ name }) => {
    const norms = share(
      discretisation,
      space.components.filter(({ field }) => field === name),
      squares,
    );
    // A hat function can round to just below zero.
    for (let vertex = 0; vertex < norms.length; vertex++) norms[vertex] = Math.sqrt(Math.abs(norms[vertex]));
    return norms;
  });
}

/**
 * Per field and vertex, the size of the Jacobian's rows there: its response to unknowns without a pattern, each as
 * large as its field varies in `state`, over that variation. Residuals divided by it are errors, or a little less.
 */
export function stiffnessAtVertices(
  discretisation: Discretisation,
  jacobian: Jacobian,
  state: Float64Array,
): Float64Array[] {
  const { problem, space } = discretisation;
  const numbers = componentNumbers(space);
  const [lows, highs] = [Infinity, -Infinity].map((start) => new Float64Array(space.components.length).fill(start));
  numbers.forEach((c, dof) => {
    lows[c] = Math.min(lows[c], state[dof]);
    highs[c] = Math.max(highs[c], state[dof]);
  });
  const variations = space.components.map(({ field }) =>
    Math.max(...space.components.map((other, c) => (other.field === field ? highs[c] - lows[c] : 0))),
  );
  const probeOf = (sizes: readonly number[]): Float64Array =>
    state.map((_, dof) => (dof < space.size ? Math.sin(1 + dof * dof) * sizes[numbers[dof]] : 0));
  const responseTo = (sizes: readonly number[]): Float64Array[] =>
    normsAtVertices(discretisation, jacobian.apply(probeOf(sizes)));
  let responses = responseTo(variations);
  // A field at rest varies by rounding alone. It is given a little of what the others would stir up in it.
  const stirred = problem.fields.map(({ name }, field) => {
    if (problem.fields.length === 1) return 0;
    const own = total(responseTo(space.components.map((component) => Number(component.field === name)))[field]);
    return own > 0 ? (LEAST_STIR * total(responses[field])) / own : 0;
  });
  const raised = space.components.map(({ field }, c) =>
    Math.max(variations[c], stirred[problem.fields.findIndex(({ name }) => name === field)]),
  );
  if (raised.some((size, c) => size > variations[c])) responses = responseTo(raised);
  const sizes = normsAtVertices(discretisation, probeOf(raised));
  return problem.fields.map((_, field) => responses[field].map((response, vertex) => response / sizes[field][vertex]));
}
