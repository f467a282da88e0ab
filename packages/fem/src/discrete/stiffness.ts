import { componentNumbers } from '../space/space.js';
import { total } from '../vectors.js';
import type { Discretisation } from './discretisation.js';
import type { Jacobian } from './jacobian.js';
import { normsAtVertices } from './partition.js';

const LEAST_STIR = 1e-3;
const TURN = 2 * Math.PI;

function findRanges(numbers: Uint16Array, state: Float64Array, lows: Float64Array, highs: Float64Array): void {
  for (let dof = 0; dof < numbers.length; dof++) {
    lows[numbers[dof]] = Math.min(lows[numbers[dof]], state[dof]);
    highs[numbers[dof]] = Math.max(highs[numbers[dof]], state[dof]);
  }
}

function patternless(size: number): Float64Array {
  const values = new Float64Array(size);
  for (let dof = 0; dof < size; dof++) {
    // Reduced first, since the sine of a huge angle is slow.
    const angle = 1 + dof * dof;
    values[dof] = Math.sin(angle - TURN * Math.round(angle / TURN));
  }
  return values;
}

function scaled(values: Float64Array, numbers: Uint16Array, sizes: Float64Array, length: number): Float64Array {
  const result = new Float64Array(length);
  for (let dof = 0; dof < values.length; dof++) result[dof] = values[dof] * sizes[numbers[dof]];
  return result;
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
  findRanges(numbers, state, lows, highs);
  const pattern = patternless(space.size);
  const variations = space.components.map(({ field }) =>
    Math.max(...space.components.map((other, c) => (other.field === field ? highs[c] - lows[c] : 0))),
  );
  const probeOf = (sizes: readonly number[]): Float64Array =>
    scaled(pattern, numbers, Float64Array.from(sizes), state.length);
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
