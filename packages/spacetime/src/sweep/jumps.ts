import { addScaled, type Semidiscretisation } from '@x/fem/internal';
import type { Radau } from '../scheme/radau.js';
import type { Piece } from '../scheme/stage-system.js';
import { mix, stagesOf } from '../stages.js';
import { endValue } from './advance.js';

/** Of a field's variation. */
const LARGEST_JUMP = 0.05;
/** Of the largest field: a smaller variation may be rounding. */
const FAINT = 1e-9;

/**
 * A step that is far too long damps an oscillation or a growth in the solution and in the adjoint alike, so no estimate
 * shows it. Its jump does, beside the most that the field has been seen to vary.
 */
export class JumpGuard {
  /** By field: the mean at the start, and the largest root mean square of the difference from it. */
  private means: Float64Array | undefined;
  private seen: Float64Array = new Float64Array(0);
  private isAwake = false;

  /** A problem that starts from rest has no measure in its first sweep. */
  begin(space: Semidiscretisation, initial: Float64Array): void {
    if (!this.means) {
      this.means = moments(space, initial, undefined);
      this.seen = moments(space, initial, this.means);
    }
    this.isAwake = this.watched(space).length > 0;
  }

  allows(space: Semidiscretisation, rule: Radau, piece: Piece): boolean {
    const seen = moments(space, endValue(piece), this.means).map((size, field) => Math.max(size, this.seen[field]));
    const jump = addScaled(mix([rule.plain(0)], stagesOf(piece.stages, space.size)), -1, piece.start);
    const jumps = moments(space, jump, new Float64Array(seen.length));
    if (this.isAwake && this.watched(space).some((field) => jumps[field] > LARGEST_JUMP * seen[field])) return false;
    this.seen = seen;
    return true;
  }

  /** The fields under `dt` that have varied. */
  private watched({ discretisation: { problem } }: Semidiscretisation): number[] {
    const { means = this.seen, seen } = this;
    const largest = Math.max(...problem.fields.map((_, field) => Math.abs(means[field]) + seen[field]));
    return problem.fields.flatMap(({ name }, field) =>
      seen[field] > FAINT * largest && problem.time?.differential.includes(name) ? field : [],
    );
  }
}

/** By field, over its free unknowns: the mean, or the root mean square of the difference from `centres`. */
function moments(space: Semidiscretisation, state: Float64Array, centres: Float64Array | undefined): Float64Array {
  const { measures, fieldNumbers, discretisation } = space;
  const { constrained, problem } = discretisation;
  const [sums, weights] = [0, 1].map(() => new Float64Array(problem.fields.length + 1));
  for (let i = 0; i < state.length; i++) {
    const field = fieldNumbers[i];
    weights[field] += measures[i];
    if (!centres) sums[field] += measures[i] * state[i];
    else if (!constrained[i]) sums[field] += measures[i] * (state[i] - centres[field]) ** 2;
  }
  return sums.map((sum, field) => (centres ? Math.sqrt(sum / weights[field]) : sum / weights[field]) || 0);
}
