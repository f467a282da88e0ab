import { SolveError } from '../errors.js';
import { largestMagnitude } from '../vectors.js';

/** Where a damped Newton step leads. */
export interface Trial {
  readonly state: Float64Array;
  readonly residual: Float64Array;
  /** The correction that the same Jacobian gives at the new state. */
  readonly step: Float64Array;
  readonly damping: number;
}

const SMALLEST_DAMPING = 1e-4;

/** The root mean square with each field measured against its own size, or a vanishing one against the others'. `numbers` are the unknowns' components. */
export function relativeNorm(
  space: { readonly size: number; readonly components: readonly { readonly field: string }[] },
  numbers: Uint16Array,
  state: Float64Array,
  step: Float64Array,
): (vector: Float64Array) => number {
  const sizes = new Float64Array(space.components.length);
  for (let dof = 0; dof < space.size; dof++) {
    sizes[numbers[dof]] = Math.max(sizes[numbers[dof]], Math.abs(state[dof]), Math.abs(step[dof]));
  }
  const floor = 1e-6 * largestMagnitude(sizes) || 1;
  const scales = space.components.map(({ field }) =>
    Math.max(floor, ...sizes.filter((_, other) => space.components[other].field === field)),
  );
  return (vector) => {
    let total = 0;
    for (let dof = 0; dof < space.size; dof++) total += (vector[dof] / scales[numbers[dof]]) ** 2;
    return Math.sqrt(total / space.size);
  };
}

/** The first of ever shorter steps after which the next correction is smaller. A step into NaN is too long. */
export function searchLine(
  tryStep: (damping: number) => Trial,
  contractionOf: (trial: Trial) => number,
  mayDamp: boolean,
): Trial | undefined {
  for (let damping = 1; ;) {
    const isLast = !mayDamp || damping <= SMALLEST_DAMPING;
    let contraction = Infinity;
    try {
      const trial = tryStep(damping);
      contraction = contractionOf(trial);
      if (contraction <= 1 - damping / 4) return trial;
    } catch (error) {
      if (!(error instanceof SolveError && error.kind === 'not-finite') || (mayDamp && isLast)) throw error;
    }
    if (isLast) return undefined;
    damping *= contraction < 10 ? 0.5 : 0.2;
  }
}
