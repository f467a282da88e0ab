import { lagrange, type LagrangeElement } from '../elements/lagrange.js';
import { memo } from '../memo.js';
import { ownersOf } from '../space/cell-values.js';
import { forEachHangingVertex } from '../space/hanging.js';
import { componentNumbers } from '../space/space.js';
import { total } from '../vectors.js';
import type { Discretisation } from './discretisation.js';
import type { Jacobian } from './jacobian.js';

const LEAST_STIR = 1e-3;
const TURN = 2 * Math.PI;

const equalShares = new WeakMap<LagrangeElement, Float64Array>();

/** Per node and vertex of the cell: 1 over the number of vertices of the node's entity, if it is one of them. */
function equalSharesOf(element: LagrangeElement): Float64Array {
  return memo(equalShares, element, () =>
    Float64Array.from(
      element.nodes.flatMap(({ affinity }) => affinity.map((a) => Math.sign(a) / affinity.filter(Boolean).length)),
    ),
  );
}

/** Adds each unknown's number, or the square of a free one's, to the vertices of its cell. `targets` go by component. */
function share(
  { space, mesh, constrained }: Discretisation,
  perUnknown: Float64Array,
  targets: readonly Float64Array[],
  squares: boolean,
): void {
  const { dofsPerCell, components } = space;
  const { cells } = mesh;
  const { vertexCount } = components[0].element.cell;
  const [owners, numbers] = [ownersOf(space), componentNumbers(space)];
  const hats = components.map(({ element }) => lagrange(mesh.shape, 1).tabulate(element.points));
  const equal = components.map(({ element }) => equalSharesOf(element));
  for (let dof = 0; dof < space.size; dof++) {
    if (squares && constrained[dof]) continue;
    const value = squares ? perUnknown[dof] * perUnknown[dof] : perUnknown[dof];
    const cell = (owners[dof] / dofsPerCell) | 0;
    const c = numbers[dof];
    const first = (owners[dof] - cell * dofsPerCell - components[c].offset) * vertexCount;
    const shares = constrained[dof] ? equal[c] : hats[c];
    const target = targets[c];
    for (let v = 0; v < vertexCount; v++) target[cells[cell * vertexCount + v]] += shares[first + v] * value;
  }
}

/**
 * Shares a number per unknown among the vertices, by the values of the hat functions at its node; the sum is kept.
 * A prescribed unknown shares equally among its facet's vertices, which keeps the cancellation along that facet.
 */
export function shareAmongVertices(discretisation: Discretisation, perUnknown: Float64Array): Float64Array {
  const perVertex = new Float64Array(discretisation.mesh.vertexCount);
  share(
    discretisation,
    perUnknown,
    discretisation.space.components.map(() => perVertex),
    false,
  );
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
  const { problem, space, mesh } = discretisation;
  const all = problem.fields.map(() => new Float64Array(mesh.vertexCount));
  const targets = space.components.map(({ field }) => all[problem.fields.findIndex(({ name }) => name === field)]);
  share(discretisation, vector, targets, true);
  // A hat function can round to just below zero.
  for (const norms of all) for (let v = 0; v < norms.length; v++) norms[v] = Math.sqrt(Math.abs(norms[v]));
  return all;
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
  const pattern = new Float64Array(space.size);
  for (let dof = 0; dof < space.size; dof++) {
    lows[numbers[dof]] = Math.min(lows[numbers[dof]], state[dof]);
    highs[numbers[dof]] = Math.max(highs[numbers[dof]], state[dof]);
    // Reduced first, since the sine of a huge angle is slow.
    const angle = 1 + dof * dof;
    pattern[dof] = Math.sin(angle - TURN * Math.round(angle / TURN));
  }
  const variations = space.components.map(({ field }) =>
    Math.max(...space.components.map((other, c) => (other.field === field ? highs[c] - lows[c] : 0))),
  );
  const probeOf = (sizes: readonly number[]): Float64Array => {
    const probe = new Float64Array(state.length);
    for (let dof = 0; dof < space.size; dof++) probe[dof] = pattern[dof] * sizes[numbers[dof]];
    return probe;
  };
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
