// Vectors of which Dirichlet data hold some entries.

/** In place. */
export function impose(prescribed: Float64Array, state: Float64Array, constrained: Uint8Array): Float64Array {
  for (let dof = 0; dof < state.length; dof++) if (constrained[dof]) state[dof] = prescribed[dof];
  return state;
}

export function isImposed(prescribed: Float64Array, state: Float64Array, constrained: Uint8Array): boolean {
  for (let dof = 0; dof < state.length; dof++) if (constrained[dof] && state[dof] !== prescribed[dof]) return false;
  return true;
}

/** What `impose` would add. */
export function liftTo(prescribed: Float64Array, state: Float64Array, constrained: Uint8Array): Float64Array {
  const lift = new Float64Array(state.length);
  for (let dof = 0; dof < state.length; dof++) if (constrained[dof]) lift[dof] = prescribed[dof] - state[dof];
  return lift;
}

export function largestWhereFree(vector: Float64Array, constrained: Uint8Array): number {
  let largest = 0;
  for (let dof = 0; dof < vector.length; dof++)
    largest = Math.max(largest, constrained[dof] ? 0 : Math.abs(vector[dof]));
  return largest;
}
